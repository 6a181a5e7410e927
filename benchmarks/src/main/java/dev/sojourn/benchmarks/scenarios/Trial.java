package dev.sojourn.benchmarks.scenarios;

import dev.sojourn.benchmarks.scenarios.Calls.Call;
import dev.sojourn.cli.input.Manifests;
import dev.sojourn.cli.input.StopSignal;
import dev.sojourn.cli.load.LoadGenerator;
import dev.sojourn.cli.load.Misses;
import dev.sojourn.cli.load.Request;
import dev.sojourn.cli.run.LocalRuntime;
import dev.sojourn.crds.FunctionService;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One function in a local runtime of its own, and its callers. A script starts the function, begins
 * the load, acts at chosen times, and then waits for the end.
 */
final class Trial implements AutoCloseable {
  /** As {@code sojourn run} has it. */
  private static final int MAX_PROCESSES = 32;

  /** Longer than the gateway's timeout and any answer together, so that no caller leaves. */
  static final int CALLER_TIMEOUT = 90;

  /** How long to wait for the last requests' reports, which queue up on a busy machine. */
  private static final int LAST_REPORT_SECONDS = 30;

  final Recording sojourn = new Recording();
  private final Path folder;
  private final StopSignal stop = new StopSignal();
  private final Queue<Call> calls = new ConcurrentLinkedQueue<>();
  private final List<CompletableFuture<Void>> callers = new ArrayList<>();
  private @Nullable LocalRuntime runtime;
  private Misses otherCallers = Misses.NONE;
  private double maxLag;

  /** The manifest and the log are left in the folder. */
  Trial(Path folder) {
    this.folder = folder;
  }

  /** Returns when the first pod is ready, with the seconds that it took. */
  double start(Sample sample) throws IOException {
    return start(sample.manifest(), folder);
  }

  double start(String manifest, Path workingFolder) throws IOException {
    LocalRuntime started = launch(manifest, workingFolder);
    double ordered = sojourn.now();
    started.awaitReady();
    checkRunning();
    return sojourn.now() - ordered;
  }

  /** Sends the load to a function that has just ordered its first pod. */
  void wake(Sample sample, Traffic traffic) throws IOException {
    launch(sample.manifest(), folder);
    begin(traffic);
  }

  URI url() {
    if (runtime == null) {
      throw new IllegalStateException("the function has not been started");
    }
    return URI.create(runtime.urls().values().iterator().next());
  }

  /** Starts the clock and the load, and returns at once. */
  void begin(Traffic... load) {
    List<LoadGenerator> generators = new ArrayList<>();
    for (Traffic traffic : load) {
      generators.add(
          new LoadGenerator(
              new Request(url() + traffic.path(), "GET", List.of(), "", CALLER_TIMEOUT)));
    }
    sojourn.loadBegins();
    for (int i = 0; i < load.length; i++) {
      int index = i;
      inBackground(() -> send(generators.get(index), load[index], index + 1));
    }
  }

  /** Makes a call that the load generator cannot, and returns at once. */
  void call(Supplier<Call> caller) {
    inBackground(() -> calls.add(caller.get()));
  }

  /** Counts requests that another program has sent and judged. */
  void count(Misses misses) {
    otherCallers = otherCallers.plus(misses);
  }

  void awaitTime(double time) {
    stop.sleep(Math.max(0, time - sojourn.now()));
    checkRunning();
  }

  /** Waits until every request has ended and has been reported. */
  Calls awaitEnd() {
    callers.forEach(CompletableFuture::join);
    double deadline = sojourn.now() + LAST_REPORT_SECONDS;
    do {
      awaitTime(sojourn.now() + 1);
    } while (sojourn.misses().judged() < callersMisses().judged() && sojourn.now() < deadline);
    return calls();
  }

  /** Those that have ended. */
  Calls calls() {
    return new Calls(List.copyOf(calls));
  }

  Misses callersMisses() {
    return calls().misses().plus(otherCallers);
  }

  /** How late the load generator sent a request, at worst. It shows a machine that is too busy. */
  synchronized double maxLag() {
    return maxLag;
  }

  @Override
  public void close() throws IOException {
    try (stop) {
      stop.raise();
      if (runtime != null) {
        runtime.close();
      }
    } finally {
      Files.write(folder.resolve("sojourn.log"), sojourn.log());
      Files.write(folder.resolve("calls.csv"), calls().csv());
    }
  }

  private LocalRuntime launch(String manifest, Path workingFolder) throws IOException {
    FunctionService function =
        Manifests.function(Files.writeString(folder.resolve("function.yaml"), manifest));
    var settings = new LocalRuntime.Settings(workingFolder, 0, MAX_PROCESSES);
    runtime = new LocalRuntime(List.of(function), settings, sojourn, stop);
    return runtime;
  }

  private void send(LoadGenerator generator, Traffic traffic, long seed) {
    try (generator) {
      double lag =
          generator
              .run(
                  traffic.arrivals(),
                  new SplittableRandom(seed),
                  stop,
                  now -> {},
                  seen -> calls.add(new Call(traffic.path(), traffic.slo(), seen)))
              .maxLag();
      synchronized (this) {
        maxLag = Math.max(maxLag, lag);
      }
    }
  }

  private void inBackground(Runnable caller) {
    callers.add(CompletableFuture.runAsync(caller, task -> new Thread(task, "caller").start()));
  }

  private void checkRunning() {
    if (stop.raised()) {
      throw new IllegalStateException("the run was stopped");
    }
  }
}
