package dev.sojourn.operator.cpu;

import dev.sojourn.crds.CpuStatus;
import dev.sojourn.crds.Durations;
import dev.sojourn.operator.cpu.RequestCost.Spread;

/** Turns a demand into advice, with the deferrable-server model of a CPU limit. */
final class CpuAdvice {
  /** The share of its limit that a pod uses when there are so many that requests seldom meet. */
  private static final double TRICKLE = 0.01;

  /** The share of its time that a pod may spend waiting before the queue for it matters. */
  private static final double SLIGHT_WAIT = 0.05;

  /** Any fixed one: the same demand must give the same status. */
  private static final long SEED = 1;

  private final CpuDemand demand;
  private final RequestCost cost;
  private final LimitedPod loaded;
  private final LimitedPod alone;

  private CpuAdvice(CpuDemand demand) {
    this.demand = demand;
    cost = RequestCost.fit(demand, Spread.SHARED, SEED);
    double trickle = TRICKLE * demand.limit() / demand.cpuTime();
    loaded = LimitedPod.at(demand.ratePerPod(), cost, demand.slo());
    alone = LimitedPod.at(Math.min(demand.ratePerPod(), trickle), cost, demand.slo());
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
    if (!alone.holdsTheSlo(1)) {
      return without(
          demand,
          "No limit meets the SLO, as requests are too slow even with a whole core." + caveat());
    }
    boolean breaks = !alone.holdsTheSlo(demand.limit());
    boolean enoughPods = loaded.holdsTheSlo(1);
    if (!enoughPods && !breaks) {
      return without(
          demand, "No limit meets the SLO at this load on each pod; more pods would." + caveat());
    }
    double limit = enoughPods ? leastLimitForEitherSpread() : 1;
    String blame =
        "At " + millicores(demand.limit()) + ", throttling misses the SLO however many pods run. ";
    String remedy = enoughPods ? promise(limit) : "It needs a whole core, and more pods.";
    return new CpuStatus(
        Durations.format(demand.cpuTime()),
        millicores(limit),
        Durations.format((enoughPods ? loaded : alone).latency(limit)),
        breaks,
        (breaks ? blame : "") + remedy + caveat());
  }

  /** A long steady wait can hide an erratic CPU time, which needs a far higher limit. */
  private double leastLimitForEitherSpread() {
    RequestCost erratic = RequestCost.fit(demand, Spread.CPU_TIME_ALONE, SEED);
    return LimitedPod.at(demand.ratePerPod(), erratic, demand.slo())
        .leastLimit(loaded.leastLimit(0));
  }

  private String promise(double limit) {
    return "A limit of "
        + millicores(limit)
        + " holds the SLO at the present load on each pod"
        + (demand.ratePerPod() * cost.meanWait() > SLIGHT_WAIT
            ? ", if a pod takes other requests while one waits for I/O."
            : ".")
        + (cost.understatesTheSpread()
            ? " It may be too low, as service times spread more widely than the model allows."
            : "");
  }

  /** A request that waits out its quota takes about as long on several threads as on one. */
  private String caveat() {
    return demand.limit() < 1 ? " This assumes one busy thread; throttling can hide others." : "";
  }

  private static String millicores(double cores) {
    return Math.round(cores * 1000) + "m";
  }

  private static CpuStatus without(CpuDemand demand, String message) {
    return new CpuStatus(Durations.format(demand.cpuTime()), null, null, false, message);
  }
}
