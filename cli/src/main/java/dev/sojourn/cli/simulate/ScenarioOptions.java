package dev.sojourn.cli.simulate;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.input.Seconds;
import dev.sojourn.cli.trace.TrafficOptions;
import dev.sojourn.crds.FunctionServiceSpec;
import dev.sojourn.crds.Scaling;
import dev.sojourn.simulator.arrival.Arrivals;
import dev.sojourn.simulator.arrival.BatchArrivals;
import dev.sojourn.simulator.arrival.PeriodicArrivals;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Objective;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.platform.SojournPolicy;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that, with a function's spec, make a scenario. Each of them can be swept. */
final class ScenarioOptions {
  private static final double DEFAULT_SECONDS = 3600;

  @Mixin final TrafficOptions traffic = new TrafficOptions();
  @Mixin final PodOptions pods = new PodOptions();

  @Option(names = "--periodic", description = "Spaces the arrivals of --rate evenly.")
  private boolean periodic;

  @Option(
      names = "--burst",
      paramLabel = "N",
      description = "Makes each arrival N requests together (default: 1).")
  private int burst = 1;

  @Option(
      names = "--initial-pods",
      paramLabel = "N",
      description = "Ready pods at the start (default: what the first minute keeps 70%% busy).")
  private @Nullable Integer initialPods;

  @Option(
      names = "--warm-up",
      paramLabel = "TIME",
      converter = Seconds.class,
      description = "The time at the start that the totals leave out (default: none).")
  private double warmUp;

  @Option(
      names = "--start",
      paramLabel = "INSTANT",
      description =
          "When the run begins, which scaling.schedules go by (default: 2024-01-01T00:00:00Z, a"
              + " Monday).")
  Instant start = SojournPolicy.DEFAULT_START;

  @Option(
      names = "--target",
      paramLabel = "N",
      description =
          "What a peer aims at for each pod: concurrency, requests a second, or CPU use from 0 to"
              + " 1 (default: the peer's own default). For fixed, the number of pods.")
  @Nullable Double target;

  @Option(
      names = "--hold",
      paramLabel = "TIME",
      converter = Seconds.class,
      description =
          "How long a peer keeps pods that it no longer wants (default: 0 for Knative, 5m for the"
              + " HPA).")
  @Nullable Double hold;

  Scenario scenario(FunctionServiceSpec spec) {
    Scaling scaling = spec.scaling();
    Scenario scenario =
        Scenario.running(
                arrivals(),
                pods.model(),
                new Limits(
                    scaling.minReplicas(),
                    scaling.maxReplicas(),
                    requireNonNullElse(scaling.concurrency(), 0),
                    spec.timeoutSeconds()),
                new Objective(spec.slo().latencySeconds(), spec.slo().quantile()))
            .withWarmUp(warmUp);
    return initialPods == null ? scenario : scenario.withInitialPods(initialPods);
  }

  private Arrivals arrivals() {
    Arrivals arrivals = traffic.trace(DEFAULT_SECONDS);
    if (periodic) {
      if (!traffic.steady()) {
        throw new BadInputException("--periodic goes with --rate, not with --trace");
      }
      arrivals =
          new PeriodicArrivals(1 / arrivals.meanRate(0, arrivals.duration()), arrivals.duration());
    }
    if (burst < 1) {
      throw new BadInputException("--burst must be 1 or more");
    }
    return burst == 1 ? arrivals : new BatchArrivals(arrivals, burst);
  }
}
