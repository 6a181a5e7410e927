package dev.sojourn.benchmarks.live;

import static dev.sojourn.benchmarks.Markdown.cell;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sojourn.benchmarks.Markdown;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Sends the same traffic through {@code sojourn run} and {@code sojourn simulate}. The arguments
 * choose among the checks: scaling, batched and unbatched.
 */
public final class LiveBenchmark {
  private static final Pattern READY = Pattern.compile("is ready at (http://[\\d.]+:\\d+)/?\\s");

  private LiveBenchmark() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    System.out.println(
        Markdown.header(
            "Check",
            "Pods, live",
            "Pods, simulated",
            "Missed, live",
            "Missed, simulated",
            "Errors"));
    Path folder = Files.createTempDirectory("sojourn-live");
    for (Check check : List.of(Check.scaling(), Check.inference(true), Check.inference(false))) {
      if (arguments.length == 0 || List.of(arguments).contains(check.name())) {
        System.out.println(compare(check, Files.createDirectory(folder.resolve(check.name()))));
      }
    }
    System.out.println("\nThe manifests, traces and results are in " + folder);
  }

  private static String compare(Check check, Path folder) throws IOException, InterruptedException {
    Files.writeString(folder.resolve("function.yaml"), check.manifest());
    Files.writeString(folder.resolve("trace.csv"), check.trace());
    JsonNode load;
    JsonNode live;
    try (Invocation run =
        new Invocation(folder, "run function.yaml --port 0 --quiet --duration 10m")) {
      String url = run.awaitRemark(READY);
      load =
          Invocation.run(
              folder, "load " + url + check.request() + " --trace trace.csv --slo " + check.slo());
      run.stop();
      live = run.result().path(0);
    }
    JsonNode simulated =
        Invocation.run(
                folder,
                "simulate function.yaml --trace trace.csv --initial-pods 1 --replications 10 "
                    + check.pods())
            .path(0);
    return Markdown.row(
        List.of(
            check.name(),
            cell("%.2f", podsUnderLoad(live.path("timeline"), load.path("duration").asDouble())),
            cell(
                "%.2f +/- %.2f",
                simulated.path("meanReplicas").asDouble(),
                simulated.at("/confidence95/meanReplicas").asDouble()),
            cell("%.1f%%", 100 * load.path("missRatio").asDouble()),
            cell("%.1f%%", 100 * simulated.path("missRatio").asDouble()),
            load.path("errors") + " of " + load.path("requests")));
  }

  /** The mean of the pods ordered, from the first request for {@code seconds}. */
  private static double podsUnderLoad(JsonNode timeline, double seconds) {
    double podSeconds = 0;
    double elapsed = 0;
    for (int i = 0; i + 1 < timeline.size() && elapsed < seconds; i++) {
      JsonNode moment = timeline.path(i);
      if (elapsed > 0 || moment.path("rate").asDouble() > 0) {
        double held = timeline.path(i + 1).path("time").asDouble() - moment.path("time").asDouble();
        podSeconds += held * moment.path("replicas").asInt();
        elapsed += held;
      }
    }
    return podSeconds / elapsed;
  }
}
