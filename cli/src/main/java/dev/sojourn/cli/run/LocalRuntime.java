package dev.sojourn.cli.run;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.input.StopSignal;
import dev.sojourn.cli.timeline.Moment;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.gateway.routing.Gateway;
import dev.sojourn.reports.GatewayReport;
import dev.sojourn.reports.LoadReport;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * The real gateway and control loop in this process, with child processes for pods. One thread
 * tends them all. If it fails it raises the stop signal, and {@link #close} throws the failure.
 */
public final class LocalRuntime implements AutoCloseable {
  private static final int POLL_MILLIS = 10;
  private static final int MAX_WAITING_REPORTS = 1000;
  private static final double STOP_SECONDS = 5;

  /**
   * Where and how large a run is.
   *
   * @param folder where the commands run
   * @param port of the first function, and the others follow; 0 takes any free ports
   * @param maxProcesses for each function
   */
  public record Settings(Path folder, int port, int maxProcesses) {}

  /** Is called from several threads. */
  public interface Listener {
    /** Takes each of the gateway's reports, idle and early ones too. */
    default void reported(String function, LoadReport report) {}

    /** Takes each decision, and the function's state once it has been carried out. */
    void decided(String function, Moment moment, Decision decision);

    /** A process has stayed bad. It is being stopped, and another starts in its place. */
    default void replaced(String function, String pod) {}

    void warning(String text);

    void podOutput(String line);
  }

  private final Gateway gateway = new Gateway("local");
  private final BlockingQueue<GatewayReport> reports =
      new ArrayBlockingQueue<>(MAX_WAITING_REPORTS);
  private final List<LocalFunction> functions = new ArrayList<>();
  private final long start = System.nanoTime();
  private final StopSignal stop;
  private final CompletableFuture<Void> tending;
  private volatile boolean ready;
  private volatile boolean closing;

  public LocalRuntime(
      List<FunctionService> manifests, Settings settings, Listener listener, StopSignal stop) {
    this.stop = stop;
    try {
      for (FunctionService manifest : manifests) {
        if (urls().containsKey(manifest.getMetadata().getName())) {
          throw new BadInputException(
              "two functions are named " + manifest.getMetadata().getName());
        }
        int port = settings.port() == 0 ? 0 : settings.port() + functions.size();
        functions.add(new LocalFunction(manifest, port, settings, gateway, listener));
      }
    } catch (RuntimeException e) {
      gateway.close();
      throw e;
    }
    gateway.subscribe(reports::offer);
    tending =
        CompletableFuture.runAsync(this::tend, task -> new Thread(task, "local pods").start());
  }

  /** By function, in the order given. */
  public Map<String, String> urls() {
    Map<String, String> urls = new LinkedHashMap<>();
    functions.forEach(function -> urls.put(function.name, function.route.url()));
    return urls;
  }

  /** Waits until every function has had a ready process. False if the signal came first. */
  public boolean awaitReady() {
    while (!ready && !stop.raised()) {
      stop.sleep(POLL_MILLIS / 1000.0);
    }
    return !stop.raised();
  }

  /** Gives requests in flight, and then the processes, five seconds each to finish. */
  @Override
  public void close() {
    closing = true;
    try {
      tending.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException failure ? failure : e;
    } finally {
      await(gateway.drain()::isDone);
      gateway.close();
      functions.forEach(function -> function.pods.stopAll(now()));
      await(this::allExited);
      functions.forEach(function -> function.pods.killAll());
      await(this::allExited);
    }
  }

  private void tend() {
    try {
      while (!closing && !stop.raised()) {
        functions.forEach(function -> function.tend(now()));
        ready = functions.stream().allMatch(function -> function.pods.proven());
        GatewayReport report = reports.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
        if (report != null) {
          functions.forEach(function -> function.observe(report, now()));
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      if (!closing) {
        stop.raise();
      }
    }
  }

  private boolean allExited() {
    return functions.stream().allMatch(function -> function.pods.allExited());
  }

  private void await(BooleanSupplier condition) {
    double deadline = now() + STOP_SECONDS;
    while (!condition.getAsBoolean() && now() < deadline) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
    }
  }

  private double now() {
    return (System.nanoTime() - start) / 1e9;
  }
}
