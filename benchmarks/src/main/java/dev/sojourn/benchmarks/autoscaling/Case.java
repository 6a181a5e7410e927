package dev.sojourn.benchmarks.autoscaling;

import dev.sojourn.cli.trace.TraceFile;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.arrival.Trace;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Objective;
import dev.sojourn.simulator.cluster.PodModel;
import dev.sojourn.simulator.cluster.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One trace with one of the two functions. */
record Case(String name, Scenario scenario) {
  private static final double LONGEST_SECONDS = 2 * 3600;
  private static final Limits LIMITS = new Limits(1, 400, 4, 30);

  private record Function(String name, double service, double slo, double start, double peak) {
    Scenario on(Trace trace) {
      return Scenario.running(
          trace.compressedTo(LONGEST_SECONDS).withPeak(peak),
          PodModel.cpuBound(Distribution.lognormal(service, 0.5), Distribution.fixed(start)),
          LIMITS,
          new Objective(slo, 0.95));
    }
  }

  private static final List<Function> FUNCTIONS =
      List.of(new Function("A", 0.1, 0.5, 5, 200), new Function("B", 0.4, 2, 20, 60));

  static List<Case> allIn(Path folder) throws IOException {
    List<Case> cases = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".csv")).sorted().toList()) {
        Trace trace = TraceFile.read(file);
        String name = file.getFileName().toString().replace(".csv", "");
        FUNCTIONS.forEach(
            function -> cases.add(new Case(name + " " + function.name(), function.on(trace))));
      }
    }
    return cases;
  }
}
