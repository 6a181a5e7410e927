package dev.sojourn.operator.cpu;

import dev.sojourn.crds.CpuStatus;
import dev.sojourn.crds.Durations;
import dev.sojourn.queueing.cpubudget.CpuBudget;
import dev.sojourn.queueing.cpubudget.LatencyGoal;
import dev.sojourn.queueing.distribution.Distribution;
import java.util.List;
import java.util.OptionalInt;

/**
 * Turns a demand into advice, with the deferrable-server model of a CPU limit. CPU time is taken as
 * lognormal with the spread of the service time, and the rest of the service time as a fixed wait.
 */
final class CpuAdvice {
  /** Seconds; the kubelet's default. */
  private static final double PERIOD = 0.1;

  /** The share of its limit that a pod uses when there are so many that requests seldom meet. */
  private static final double TRICKLE = 0.01;

  private static final int STEP_MILLICORES = 10;

  private final CpuDemand demand;
  private final CpuBudget loaded;
  private final CpuBudget alone;
  private final double waiting;

  private CpuAdvice(CpuDemand demand) {
    this.demand = demand;
    double cv = demand.serviceTimeCv();
    Distribution cpuTime =
        cv < 0.05
            ? Distribution.fixed(demand.cpuTime())
            : Distribution.lognormal(demand.cpuTime(), Math.min(cv, 2));
    loaded = new CpuBudget(demand.ratePerPod(), cpuTime, PERIOD);
    alone =
        new CpuBudget(
            Math.min(demand.ratePerPod(), TRICKLE * demand.limit() / demand.cpuTime()),
            cpuTime,
            PERIOD);
    // Near its quota, even a request that has the pod to itself is throttled for earlier ones.
    CpuBudget measured = demand.limit() < 1 && loaded.load() > demand.limit() / 2 ? loaded : alone;
    waiting =
        measured.isStable(demand.limit())
            ? Math.max(0, demand.serviceTime() - measured.responseTime(demand.limit()).mean())
            : 0;
  }

  /** Takes up to a few seconds. */
  static CpuStatus of(CpuDemand demand) {
    return demand.singleThreaded()
        ? new CpuAdvice(demand).recommend()
        : without(
            demand,
            "The model does not apply: the pods keep several threads busy, or mostly do background work.");
  }

  private CpuStatus recommend() {
    double allowed = demand.slo().latencySeconds() - waiting;
    double quantile = demand.slo().quantile();
    if (allowed <= 0 || alone.responseTime(1).quantile(quantile) > allowed) {
      return without(
          demand,
          "No limit meets the SLO, as requests are too slow even with a whole core." + caveat());
    }
    List<LatencyGoal> goal = List.of(new LatencyGoal(allowed, quantile));
    boolean breaks = alone.responseTime(demand.limit()).quantile(quantile) > allowed;
    OptionalInt atThisLoad = loaded.leastMillicores(goal);
    if (atThisLoad.isEmpty() && !breaks) {
      return without(
          demand, "No limit meets the SLO at this load on each pod; more pods would." + caveat());
    }
    int least = atThisLoad.orElse(1000);
    int millicores = (least + STEP_MILLICORES - 1) / STEP_MILLICORES * STEP_MILLICORES;
    String remedy =
        (atThisLoad.isPresent()
                ? "A limit of " + millicores + "m holds the SLO at the present load on each pod."
                : "It needs a whole core, and more pods.")
            + caveat();
    return new CpuStatus(
        Durations.format(demand.cpuTime()),
        millicores + "m",
        Durations.format(
            waiting
                + (atThisLoad.isPresent() ? loaded : alone)
                    .responseTime(millicores / 1000.0)
                    .quantile(quantile)),
        breaks,
        breaks
            ? "At "
                + Math.round(demand.limit() * 1000)
                + "m, throttling misses the SLO however many pods run. "
                + remedy
            : remedy);
  }

  /** A request that waits out its quota takes about as long on several threads as on one. */
  private String caveat() {
    return demand.limit() < 1 ? " This assumes one busy thread; throttling can hide others." : "";
  }

  private static CpuStatus without(CpuDemand demand, String message) {
    return new CpuStatus(Durations.format(demand.cpuTime()), null, null, false, message);
  }
}
