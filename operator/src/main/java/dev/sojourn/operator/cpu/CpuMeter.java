package dev.sojourn.operator.cpu;

import dev.sojourn.autoscaler.Profile;
import dev.sojourn.crds.Slo;
import java.util.List;
import java.util.Optional;

/** Relates the CPU that one function's pods use to the requests that they answer, lately. */
final class CpuMeter {
  /** Seconds. Long beside a sample, short enough to forget a JVM's warm-up. */
  private static final double MEMORY = 30;

  private static final int FEWEST_REQUESTS = 30;

  private double cpuSeconds;
  private double podSeconds;
  private double requests;
  private double peakCores;

  /** Takes the cores that each serving pod used during the last {@code interval} seconds. */
  void add(double interval, List<Double> podCores, double answered) {
    // A pause adds the CPU that was sampled late, but neither ages the meter nor lowers the rate.
    double active = answered > 0 ? interval : 0;
    double kept = Math.exp(-active / MEMORY);
    cpuSeconds =
        kept * cpuSeconds + interval * podCores.stream().mapToDouble(Double::doubleValue).sum();
    podSeconds = kept * podSeconds + active * podCores.size();
    requests = kept * requests + answered;
    peakCores = podCores.stream().reduce(kept * peakCores, Math::max);
  }

  Optional<CpuDemand> demand(Profile profile, double limit, Slo slo) {
    return requests < FEWEST_REQUESTS || cpuSeconds <= 0
        ? Optional.empty()
        : Optional.of(
            new CpuDemand(
                cpuSeconds / requests,
                requests / podSeconds,
                profile.serviceTime(),
                profile.serviceTimeCv(),
                peakCores,
                limit,
                slo));
  }
}
