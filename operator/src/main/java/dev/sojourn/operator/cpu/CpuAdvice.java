package dev.sojourn.operator.cpu;

import dev.sojourn.crds.CpuStatus;
import dev.sojourn.crds.Durations;
import dev.sojourn.operator.cpu.RequestCost.Spread;
import dev.sojourn.queueing.cpubudget.CpuBudget;

/** Turns a demand into advice, with the deferrable-server model of a CPU limit. */
final class CpuAdvice {
  /** Seconds; the kubelet's default. */
  private static final double PERIOD = 0.1;

  /** The share of its limit that a pod uses when there are so many that requests seldom meet. */
  private static final double TRICKLE = 0.01;

  /** The share of its time that a pod may spend waiting before the queue for it matters. */
  private static final double SLIGHT_WAIT = 0.05;

  private static final int STEP_MILLICORES = 10;
  private static final int CORE_MILLICORES = 1000;

  /** Any fixed one: the same demand must give the same status. */
  private static final long SEED = 1;

  private final CpuDemand demand;
  private final RequestCost cost;
  private final CpuBudget loaded;
  private final CpuBudget alone;

  private CpuAdvice(CpuDemand demand, Spread spread) {
    this.demand = demand;
    cost = RequestCost.fit(demand, spread, PERIOD, SEED);
    double trickle = TRICKLE * demand.limit() / demand.cpuTime();
    loaded = new CpuBudget(demand.ratePerPod(), cost.cpuTime(), PERIOD);
    alone = new CpuBudget(Math.min(demand.ratePerPod(), trickle), cost.cpuTime(), PERIOD);
  }

  /** Takes up to a few seconds. */
  static CpuStatus of(CpuDemand demand) {
    return demand.singleThreaded()
        ? new CpuAdvice(demand, Spread.SHARED).recommend()
        : without(
            demand,
            "The model does not apply: the pods keep several threads busy, or mostly do background work.");
  }

  private CpuStatus recommend() {
    if (!holds(alone, 1)) {
      return without(
          demand,
          "No limit meets the SLO, as requests are too slow even with a whole core." + caveat());
    }
    boolean breaks = !holds(alone, demand.limit());
    boolean enoughPods = holds(loaded, 1);
    if (!enoughPods && !breaks) {
      return without(
          demand, "No limit meets the SLO at this load on each pod; more pods would." + caveat());
    }
    int millicores = enoughPods ? leastMillicoresForEitherSpread() : CORE_MILLICORES;
    String blame =
        "At "
            + Math.round(demand.limit() * CORE_MILLICORES)
            + "m, throttling misses the SLO however many pods run. ";
    String remedy = enoughPods ? promise(millicores) : "It needs a whole core, and more pods.";
    return new CpuStatus(
        Durations.format(demand.cpuTime()),
        millicores + "m",
        Durations.format(latency(enoughPods ? loaded : alone, cores(millicores))),
        breaks,
        (breaks ? blame : "") + remedy + caveat());
  }

  /** A long steady wait can hide an erratic CPU time, which needs a far higher limit. */
  private int leastMillicoresForEitherSpread() {
    return new CpuAdvice(demand, Spread.CPU_TIME_ALONE)
        .leastMillicoresFrom(leastMillicoresFrom(STEP_MILLICORES));
  }

  /** A whole core if no less holds the SLO. */
  private int leastMillicoresFrom(int least) {
    if (holds(loaded, cores(least))) {
      return least;
    }
    int tooFew = least;
    int enough = CORE_MILLICORES;
    while (enough - tooFew > STEP_MILLICORES) {
      int middle = (tooFew + enough) / 2 / STEP_MILLICORES * STEP_MILLICORES;
      if (holds(loaded, cores(middle))) {
        enough = middle;
      } else {
        tooFew = middle;
      }
    }
    return enough;
  }

  private boolean holds(CpuBudget model, double limit) {
    return model.isStable(limit) && latency(model, limit) <= demand.slo().latencySeconds();
  }

  private double latency(CpuBudget model, double limit) {
    return cost.latency(model.responseTime(limit), demand.slo().quantile());
  }

  private String promise(int millicores) {
    return "A limit of "
        + millicores
        + "m holds the SLO at the present load on each pod"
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

  private static double cores(int millicores) {
    return (double) millicores / CORE_MILLICORES;
  }

  private static CpuStatus without(CpuDemand demand, String message) {
    return new CpuStatus(Durations.format(demand.cpuTime()), null, null, false, message);
  }
}
