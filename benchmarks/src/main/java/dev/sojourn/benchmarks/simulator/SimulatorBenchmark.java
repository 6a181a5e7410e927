package dev.sojourn.benchmarks.simulator;

import dev.sojourn.benchmarks.Markdown;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.arrival.RateSeries;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Objective;
import dev.sojourn.simulator.cluster.PodModel;
import dev.sojourn.simulator.cluster.Policy;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Simulation;
import dev.sojourn.simulator.peer.Peer;
import dev.sojourn.simulator.platform.SojournPolicy;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Simulated requests for each second of the thread's CPU time, once warm. A policy's work each
 * simulated second is shared among that second's requests, so two rates are shown.
 */
public final class SimulatorBenchmark {
  private static final int RUNS = 3;

  /** At this rate nearly all of the time goes into decisions. */
  private static final int LIGHT_RATE = 10;

  private static final int LIGHT_SECONDS = 36_000;
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private SimulatorBenchmark() {}

  public static void main(String[] arguments) {
    System.out.println(Markdown.header("Mean rate", "Sojourn", "Knative RPS", "HPA"));
    for (int rate : List.of(1000, 100)) {
      Scenario scenario = wave(rate, 2_000_000 / rate);
      System.out.println(
          Markdown.row(
              List.of(
                  rate + "/s",
                  speed(scenario, SojournPolicy.of(scenario)),
                  speed(scenario, Peer.KNATIVE_RPS.policy(7)),
                  speed(scenario, Peer.HPA.policy(0.7)))));
    }
    Scenario light = wave(LIGHT_RATE, LIGHT_SECONDS);
    double withSojourn = LIGHT_RATE / median(light, SojournPolicy.of(light));
    double withHpa = LIGHT_RATE / median(light, Peer.HPA.policy(0.7));
    System.out.printf(
        Locale.ROOT,
        "%nAt %d/s, a simulated second takes %.0f microseconds of CPU with Sojourn, and %.0f with the HPA.%n",
        LIGHT_RATE,
        1e6 * withSojourn,
        1e6 * withHpa);
  }

  /** Waves of half an hour between a half and 1.5 times the rate. */
  private static Scenario wave(int rate, int seconds) {
    double[] rates =
        IntStream.range(0, seconds / 10)
            .mapToDouble(bin -> rate * (1 + 0.5 * Math.sin(2 * Math.PI * bin / 180)))
            .toArray();
    return Scenario.running(
        RateSeries.ofBins(10, rates),
        PodModel.cpuBound(Distribution.lognormal(0.1, 0.5), Distribution.fixed(5)),
        new Limits(1, 400, 4, 30),
        new Objective(0.5, 0.95));
  }

  private static String speed(Scenario scenario, Policy policy) {
    return Markdown.cell("%.1f million", median(scenario, policy) / 1e6);
  }

  private static double median(Scenario scenario, Policy policy) {
    double[] speeds =
        IntStream.range(0, RUNS)
            .mapToDouble(seed -> once(scenario, policy, seed))
            .sorted()
            .toArray();
    return speeds[RUNS / 2];
  }

  private static double once(Scenario scenario, Policy policy, int seed) {
    long before = THREADS.getCurrentThreadCpuTime();
    long requests = Simulation.run(scenario, policy, seed).requests().count();
    return 1e9 * (double) requests / (double) (THREADS.getCurrentThreadCpuTime() - before);
  }
}
