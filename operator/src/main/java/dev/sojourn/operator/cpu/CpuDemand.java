package dev.sojourn.operator.cpu;

import dev.sojourn.crds.Slo;

/**
 * What the advice for one function rests on. Times are in seconds.
 *
 * @param cpuTime for each request
 * @param ratePerPod requests a second
 * @param serviceTime the mean time of a request that has a pod to itself, throttling included
 * @param peakCores the most that one pod has used lately
 * @param limit in cores; 1 if there is none, as one thread can use no more
 */
record CpuDemand(
    double cpuTime,
    double ratePerPod,
    double serviceTime,
    double serviceTimeCv,
    double peakCores,
    double limit,
    Slo slo) {
  private static final double TOLERANCE = 0.15;

  /** Whether advice given for the other still stands. */
  boolean resembles(CpuDemand other) {
    return limit == other.limit
        && slo.equals(other.slo)
        && near(cpuTime, other.cpuTime)
        && near(ratePerPod, other.ratePerPod)
        && near(serviceTime, other.serviceTime)
        && Math.abs(serviceTimeCv - other.serviceTimeCv)
            <= TOLERANCE * Math.max(1, other.serviceTimeCv)
        && singleThreaded() == other.singleThreaded();
  }

  /** One thread can use neither more than a core, nor more CPU time than a request lasts. */
  boolean singleThreaded() {
    return peakCores <= 1 + TOLERANCE && cpuTime <= (1 + TOLERANCE) * serviceTime;
  }

  private static boolean near(double value, double other) {
    return Math.abs(value - other) <= TOLERANCE * other;
  }
}
