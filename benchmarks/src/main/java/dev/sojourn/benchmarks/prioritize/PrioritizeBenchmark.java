package dev.sojourn.benchmarks.prioritize;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sojourn.cli.spread.RowsFile;
import dev.sojourn.extender.agent.SampleSender;
import dev.sojourn.extender.host.NodeSample;
import dev.sojourn.extender.http.Call;
import dev.sojourn.extender.http.Json;
import dev.sojourn.mlmodels.usage.NodeLoad;
import dev.sojourn.mlmodels.usage.Row;
import dev.sojourn.mlmodels.usage.Usage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/**
 * Times prioritize calls for 5,000 nodes while all their agents report. Needs a KUBECONFIG, as the
 * extender's watches count towards its memory. Arguments are the extender's {@code java} and flags.
 */
public final class PrioritizeBenchmark {
  private static final int NODES = 5000;
  private static final int WARM_UP_CALLS = 600;
  private static final int CALLS = 1000;
  private static final long PAUSE_NANOS = 10_000_000;
  private static final String TOKEN = "benchmark";

  private PrioritizeBenchmark() {}

  public static void main(String[] java) throws IOException, InterruptedException {
    List<String> nodes =
        IntStream.range(0, NODES)
            .mapToObj("ip-10-0-%04d.eu-west-1.compute.internal"::formatted)
            .toList();
    Process extender = start(java);
    if (extender.inputReader().lines().noneMatch("ready"::equals)) {
      throw new IllegalStateException("the extender did not start");
    }
    Thread agents = new Thread(() -> report(nodes));
    agents.setDaemon(true);
    agents.start();
    Thread.sleep(4000);

    String names = new String(Json.write(nodes), UTF_8);
    Call prioritize = call(ExtenderProcess.SCHEDULER_PORT, "/scheduler/prioritize");
    Call echo = call(ExtenderProcess.ECHO_PORT, "/");
    Histogram ranking = new Histogram(3);
    Histogram echoing = new Histogram(3);
    for (int call = -WARM_UP_CALLS; call < CALLS; call++) {
      if (call == 0) {
        ranking.reset();
        echoing.reset();
      }
      byte[] body = request(call, names);
      time(prioritize, body, ranking);
      time(echo, body, echoing);
      LockSupport.parkNanos(PAUSE_NANOS);
    }
    String metrics =
        new String(call(ExtenderProcess.INTERNAL_PORT, "/metrics").get().readAllBytes(), UTF_8);
    if (!metrics.contains("sojourn_extender_fresh_nodes " + NODES)) {
      throw new IllegalStateException("some nodes were stale, and so were not evaluated");
    }
    print("Prioritize", ranking);
    print("Echo of the same request", echoing);
    Files.readAllLines(Path.of("/proc/" + extender.pid() + "/status")).stream()
        .filter(line -> line.startsWith("VmHWM"))
        .forEach(System.out::println);
    extender.destroy();
  }

  private static Process start(String[] java) throws IOException {
    Path token = Files.writeString(Files.createTempFile("sojourn", ".token"), TOKEN);
    token.toFile().deleteOnExit();
    List<String> command = new ArrayList<>(List.of(java));
    command.add("-Dlogback.configurationFile=logback-scheduler-extender.xml");
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), ExtenderProcess.class.getName()));
    ProcessBuilder process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    process.environment().put("SOJOURN_TOKEN_FILE", token.toString());
    for (String name :
        List.of(
            "NAMESPACE",
            "WATCH_NAMESPACES",
            "SCHEDULER_NAME",
            "MODEL_CONFIGMAP",
            "LEARNED_CONFIGMAP")) {
      process.environment().put("SOJOURN_" + name, "prioritize-benchmark");
    }
    return process.start();
  }

  /** Each node reports as often as an agent does, with the load of one of the shipped rows. */
  private static void report(List<String> nodes) {
    List<Row> rows = RowsFile.shipped();
    Call samples = call(ExtenderProcess.INTERNAL_PORT, SampleSender.PATH);
    try {
      List<byte[]> bodies = new ArrayList<>();
      for (String node : nodes) {
        NodeLoad load = rows.get(bodies.size() % rows.size()).node();
        bodies.add(
            Json.write(
                new NodeSample(node, node, load.cores(), load.usage(), Usage.UNKNOWN, Map.of())));
      }
      long due = System.nanoTime();
      for (int node = 0; true; node = (node + 1) % NODES) {
        samples.post(bodies.get(node));
        due =
            Math.max(due, System.nanoTime() - PAUSE_NANOS)
                + NodeSample.SECONDS * 1_000_000_000L / NODES;
        LockSupport.parkNanos(due - System.nanoTime());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Each pod differs, so nothing could be answered from a cache. */
  private static byte[] request(int call, String names) {
    return """
        {"Pod": {"metadata": {"name": "pod%d", "namespace": "shop", "uid": "%<d"},
                 "spec": {"containers": [{"name": "app", "resources": {"requests": {"cpu": "%dm"}}}]}},
         "Nodes": null, "NodeNames": %s}
        """
        .formatted(call, WARM_UP_CALLS + call, names)
        .getBytes(UTF_8);
  }

  private static Call call(int port, String path) {
    return new Call(Call.address("127.0.0.1", port, path), "Bearer " + TOKEN, 10_000);
  }

  private static void time(Call call, byte[] body, Histogram micros) throws IOException {
    long start = System.nanoTime();
    call.post(body);
    micros.recordValue((System.nanoTime() - start) / 1000);
  }

  private static void print(String name, Histogram micros) {
    System.out.printf(
        Locale.ROOT,
        "%s: p50 %.1f ms, p99 %.1f ms%n",
        name,
        micros.getValueAtPercentile(50) / 1e3,
        micros.getValueAtPercentile(99) / 1e3);
  }
}
