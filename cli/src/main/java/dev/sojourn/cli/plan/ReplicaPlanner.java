package dev.sojourn.cli.plan;

import dev.sojourn.cli.input.Slo;
import dev.sojourn.cli.output.Format;
import dev.sojourn.queueing.replicas.ClusterChain;
import dev.sojourn.queueing.replicas.Evaluator;
import dev.sojourn.queueing.replicas.ObservedMetric;
import dev.sojourn.queueing.replicas.Provisioning;
import dev.sojourn.queueing.replicas.SteadyState;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Puts a workload through the cluster chain at one target after another. */
record ReplicaPlanner(
    Workload workload,
    double rate,
    Metric metric,
    double noise,
    Scaling scaling,
    @Nullable Slo slo) {
  /**
   * Pods that cannot keep up have no steady state. More often than this, the means are unbounded.
   */
  private static final double TOLERATED_OVERLOAD = 1e-3;

  private static final double KNATIVE_SCALE_DOWN_RATE = 2;

  record Scaling(double utilization, int minReplicas, int maxReplicas, double podStart) {}

  ReplicaPlan at(double target) {
    SteadyState law =
        new ClusterChain(
                new ObservedMetric(pods -> metric.total(workload, rate, pods), noise),
                new Evaluator(
                    target * scaling.utilization,
                    scaling.minReplicas,
                    scaling.maxReplicas,
                    KNATIVE_SCALE_DOWN_RATE),
                new Provisioning(
                    Provisioning.KNATIVE.interval(),
                    scaling.podStart,
                    Provisioning.KNATIVE.podStop()))
            .solve();
    Slo goal = slo;
    return new ReplicaPlan(
        target,
        law.meanReady(),
        law.meanOrdered(),
        meanOfFinite(law, pods -> workload.concurrency(rate, pods) / pods),
        meanOfFinite(law, pods -> workload.latency(rate, pods)),
        goal == null
            ? Double.NaN
            : law.expectation(pods -> workload.missRatio(rate, pods, goal.latency())));
  }

  /** The highest target, to three digits, that meets the goal. */
  ReplicaPlan cheapest(Slo goal) {
    // From a target that always orders the maximum to one that always orders the minimum.
    double total = metric.total(workload, rate, scaling.maxReplicas);
    double low =
        (Double.isFinite(total) ? total : rate) / scaling.utilization / scaling.maxReplicas / 100;
    double high = low * 100 * scaling.maxReplicas * 100;
    ReplicaPlan best = at(low);
    Flags.refuseIf(!best.meets(goal), shortfall(best, goal));
    while (high > 1.0005 * low && best.meanReplicas() > scaling.minReplicas + 1e-3) {
      double middle = Math.sqrt(low * high);
      ReplicaPlan plan = at(threeDigits(middle));
      if (plan.meets(goal)) {
        best = plan;
        low = middle;
      } else {
        high = middle;
      }
    }
    return best;
  }

  /** Targets on both sides of the chosen one, or of a typical one when that is NaN. */
  List<ReplicaPlan> tradeOff(double chosen) {
    double centre = Double.isNaN(chosen) ? typicalTarget() : chosen;
    return DoubleStream.of(0.25, 0.35, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.25, 1.5, 2, 3)
        .mapToObj(factor -> at(factor == 1 ? centre : threeDigits(factor * centre)))
        .toList();
  }

  private double typicalTarget() {
    double perPod = workload.typicalRatePerPod();
    double target = metric.total(workload, perPod, 1) / scaling.utilization;
    return target > 0 && Double.isFinite(target) ? threeDigits(target) : 1;
  }

  private String shortfall(ReplicaPlan best, Slo goal) {
    String start = "no target meets the SLO: with the maximum of " + scaling.maxReplicas + " pods ";
    if (Double.isInfinite(best.meanLatency())) {
      return start + "the load is still too high";
    }
    return Double.isNaN(best.missRatio())
        ? start + "the mean latency is " + Format.duration(best.meanLatency())
        : start
            + Format.percent(best.missRatio())
            + " of requests take over "
            + Format.duration(goal.latency());
  }

  private static double meanOfFinite(SteadyState law, IntToDoubleFunction value) {
    double overload = law.expectation(pods -> Double.isFinite(value.applyAsDouble(pods)) ? 0 : 1);
    if (overload > TOLERATED_OVERLOAD) {
      return Double.POSITIVE_INFINITY;
    }
    return law.expectation(pods -> finiteOrZero(value.applyAsDouble(pods))) / (1 - overload);
  }

  private static double finiteOrZero(double value) {
    return Double.isFinite(value) ? value : 0;
  }

  private static double threeDigits(double value) {
    return BigDecimal.valueOf(value)
        .round(new MathContext(3, RoundingMode.HALF_DOWN))
        .doubleValue();
  }
}
