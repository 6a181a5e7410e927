package dev.sojourn.cli.plan;

import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.queueing.replicas.PodQueue;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The three ways to describe a function to {@code plan replicas}. */
final class WorkloadOptions {
  @Option(
      names = "--service-time",
      paramLabel = "DISTRIBUTION",
      description = "The time of a request that has a pod to itself.")
  private @Nullable Distribution serviceTime;

  @Option(
      names = "--concurrency",
      paramLabel = "N",
      description = "With --service-time: the most requests that a pod holds (default: 1).")
  private @Nullable Integer concurrency;

  @Option(
      names = "--cores",
      paramLabel = "N",
      converter = Flags.Positive.class,
      description =
          "With --service-time: the requests that a pod serves at full speed (default: 1). For a function that only waits, give the concurrency.")
  private @Nullable Double cores;

  @Option(
      names = "--burstiness",
      paramLabel = "N",
      description = "With --service-time: 1 for Poisson arrivals (the default), N for N at once.")
  private @Nullable Double burstiness;

  @Option(
      names = "--profile",
      paramLabel = "CSV",
      description =
          "Measurements, with the columns rate_per_pod, latency and (optional) concurrency.")
  private @Nullable Path profile;

  @Option(
      names = "--workload",
      paramLabel = "NAME",
      description = "The rows to take from a profile that has a workload column.")
  private @Nullable String name;

  @Option(
      names = "--metric-curve",
      paramLabel = "a1,a2",
      description = "A pod's concurrency at x requests/s: a1 x + a2 x^2. For --metric rps, 1,0.")
  private @Nullable String metricCurve;

  @Option(
      names = "--latency-curve",
      paramLabel = "a0,a1,a2",
      description = "Mean seconds at x requests/s for each pod: a0 + a1 x + a2 x^2.")
  private @Nullable String latencyCurve;

  /** Sojourn scales on arrivals, and the thesis's profiles are for Knative's default. */
  Metric defaultMetric() {
    return serviceTime == null ? Metric.CONCURRENCY : Metric.RPS;
  }

  Workload workload(Metric metric) {
    Flags.refuseIf(
        metricCurve != null && latencyCurve == null, "--metric-curve needs --latency-curve");
    Flags.refuseIf(
        Stream.of(serviceTime, profile, latencyCurve).filter(Objects::nonNull).count() != 1,
        "describe the function in one way: --service-time, --profile, or --metric-curve with --latency-curve");
    Flags.refuseIf(name != null && profile == null, "--workload needs --profile");
    if (serviceTime != null) {
      double fullSpeed = Objects.requireNonNullElse(cores, 1.0);
      Flags.refuseIf(fullSpeed < 1, "--cores must be 1 or more; for less, see 'sojourn plan cpu'");
      return new QueueWorkload(
          new PodQueue(
              serviceTime,
              Objects.requireNonNullElse(concurrency, 1),
              held -> Math.max(1, held / fullSpeed)),
          Objects.requireNonNullElse(burstiness, 1.0));
    }
    Flags.refuseIf(
        concurrency != null || cores != null || burstiness != null,
        "--concurrency, --cores and --burstiness need --service-time");
    return profile != null
        ? CurveWorkload.fit(profile, name)
        : curves(Objects.requireNonNull(latencyCurve), metric);
  }

  private Workload curves(String latencyText, Metric metric) {
    double[] latency = Flags.numbers("--latency-curve", latencyText, ",", "a0,a1,a2");
    Quadratic concurrencyCurve = null;
    if (metricCurve != null) {
      double[] terms = Flags.numbers("--metric-curve", metricCurve, ",", "a1,a2");
      Flags.refuseIf(terms[0] <= 0 && terms[1] <= 0, "--metric-curve must rise above 0");
      if (metric == Metric.CONCURRENCY) {
        concurrencyCurve = new Quadratic(0, terms[0], terms[1]);
      } else {
        Flags.refuseIf(
            terms[0] != 1 || terms[1] != 0,
            "with --metric rps the metric is the rate itself: leave out --metric-curve, or give 1,0");
      }
    }
    return new CurveWorkload(
        concurrencyCurve,
        new Quadratic(latency[0], latency[1], latency[2]),
        Double.POSITIVE_INFINITY);
  }
}
