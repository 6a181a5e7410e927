package dev.sojourn.benchmarks.prioritize;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sojourn.benchmarks.Markdown;
import dev.sojourn.benchmarks.ProcessUse;
import dev.sojourn.cli.spread.RowsFile;
import dev.sojourn.extender.agent.SampleSender;
import dev.sojourn.extender.host.NodeSample;
import dev.sojourn.mlmodels.usage.NodeLoad;
import dev.sojourn.mlmodels.usage.Row;
import dev.sojourn.mlmodels.usage.Usage;
import dev.sojourn.runtime.InternalCall;
import dev.sojourn.runtime.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/**
 * Times prioritize calls for 5,000 nodes while all their agents report. Needs a KUBECONFIG, as the
 * extender's watches count towards its memory. Arguments are the extender's {@code java} and flags.
 */
public final class PrioritizeBenchmark {
  private static final int NODES = 5000;
  private static final int WARM_UP_CALLS = 1000;
  private static final int CALLS = 1000;
  private static final int SAMPLES_FOR_A_CALL = 25;
  private static final String TOKEN = "benchmark";

  private PrioritizeBenchmark() {}

  public static void main(String[] java) throws IOException {
    List<String> nodes =
        IntStream.range(0, NODES)
            .mapToObj("ip-10-0-%04d.eu-west-1.compute.internal"::formatted)
            .toList();
    Process extender = start(java);
    if (extender.inputReader().lines().noneMatch("ready"::equals)) {
      throw new IllegalStateException("the extender did not start");
    }
    List<byte[]> samples = samples(nodes);
    String names = new String(Json.write(nodes), UTF_8);
    measure(WARM_UP_CALLS, samples, names);
    measure(CALLS, samples, names).forEach(PrioritizeBenchmark::print);
    System.out.println(
        Markdown.cell("Peak resident: %.0f MiB", ProcessUse.peakMebibytes(extender)));
    extender.destroy();
  }

  /** Agents report between the calls, so that on two cores their stand-in does not delay one. */
  private static Map<String, Histogram> measure(int calls, List<byte[]> samples, String names)
      throws IOException {
    InternalCall report = call(ExtenderProcess.INTERNAL_PORT, SampleSender.PATH);
    InternalCall prioritize = call(ExtenderProcess.SCHEDULER_PORT, "/scheduler/prioritize");
    InternalCall echo = call(ExtenderProcess.ECHO_PORT, "/");
    Histogram ranking = new Histogram(3);
    Histogram echoing = new Histogram(3);
    for (int call = 0; call < calls; call++) {
      for (int sample = 0; sample < (call == 0 ? NODES : SAMPLES_FOR_A_CALL); sample++) {
        report.post(samples.get((call * SAMPLES_FOR_A_CALL + sample) % NODES));
      }
      byte[] body = request(call, names);
      time(prioritize, body, ranking);
      time(echo, body, echoing);
    }
    String metrics =
        new String(call(ExtenderProcess.INTERNAL_PORT, "/metrics").get().readAllBytes(), UTF_8);
    if (!metrics.contains("sojourn_extender_fresh_nodes " + NODES)) {
      throw new IllegalStateException("some nodes were stale, and so were not evaluated");
    }
    return new TreeMap<>(Map.of("Prioritize", ranking, "Echo of the same request", echoing));
  }

  private static Process start(String[] java) throws IOException {
    Path token = Files.writeString(Files.createTempFile("sojourn", ".token"), TOKEN);
    token.toFile().deleteOnExit();
    List<String> command = new ArrayList<>(java.length == 0 ? List.of("java") : List.of(java));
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

  /** Each node has the load of one of the shipped rows. */
  private static List<byte[]> samples(List<String> nodes) throws IOException {
    List<Row> rows = RowsFile.shipped();
    List<byte[]> bodies = new ArrayList<>();
    for (String node : nodes) {
      NodeLoad load = rows.get(bodies.size() % rows.size()).node();
      bodies.add(
          Json.write(
              new NodeSample(node, node, load.cores(), load.usage(), Usage.UNKNOWN, Map.of())));
    }
    return bodies;
  }

  /** Each pod differs, so nothing could be answered from a cache. */
  private static byte[] request(int call, String names) {
    return """
        {"Pod": {"metadata": {"name": "pod%d", "namespace": "shop", "uid": "%<d"},
                 "spec": {"containers": [{"name": "app", "resources": {"requests": {"cpu": "%dm"}}}]}},
         "Nodes": null, "NodeNames": %s}
        """
        .formatted(call, 1 + call, names)
        .getBytes(UTF_8);
  }

  private static InternalCall call(int port, String path) {
    return new InternalCall(
        InternalCall.address("127.0.0.1", port, path), "Bearer " + TOKEN, 10_000);
  }

  private static void time(InternalCall call, byte[] body, Histogram micros) throws IOException {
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
