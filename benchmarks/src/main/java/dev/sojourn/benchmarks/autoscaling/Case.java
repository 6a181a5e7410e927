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

/**
 * One trace with one of the five functions.
 *
 * @param group the functions whose cases are summed up together
 */
record Case(String name, String group, Scenario scenario) {
  private static final double LONGEST_SECONDS = 2 * 3600;
  private static final double STOP_SECONDS = 5;

  /** Times are in seconds, and the peak is in requests a second. */
  private record Function(
      String name,
      String group,
      double service,
      Objective slo,
      double start,
      double peak,
      double timeout) {
    Scenario on(Trace trace) {
      return Scenario.running(
          trace.compressedTo(LONGEST_SECONDS).withPeak(peak),
          PodModel.cpuBound(Distribution.lognormal(service, 0.5), Distribution.fixed(start))
              .withStopTime(STOP_SECONDS),
          new Limits(1, 400, 4, timeout),
          slo);
    }
  }

  private static final List<Function> FUNCTIONS =
      List.of(
          new Function("A", "A and B", 0.1, new Objective(0.5, 0.95), 5, 200, 30),
          new Function("B", "A and B", 0.4, new Objective(2, 0.95), 20, 60, 30),
          new Function("C", "C", 2, new Objective(8, 0.95), 90, 10, 120),
          new Function("D", "D", 0.2, new Objective(1, 0.95), 5, 12, 30),
          new Function("E", "E", 0.1, new Objective(0.5, 0.99), 5, 200, 30));

  static List<Case> allIn(Path folder) throws IOException {
    List<Case> cases = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".csv")).sorted().toList()) {
        Trace trace = TraceFile.read(file);
        String name = file.getFileName().toString().replace(".csv", "");
        for (Function function : FUNCTIONS) {
          cases.add(new Case(name + " " + function.name(), function.group(), function.on(trace)));
        }
      }
    }
    return cases;
  }
}
