package dev.sojourn.autoscaler;

/**
 * The settings of Model mode's policy. Every function has the same, which were chosen on the
 * autoscaling benchmark. Times are in seconds.
 *
 * @param memory over which the fitted load model fades
 * @param priorSeconds the belief that load stays as it is counts for this much observation
 * @param pooledSteps a load level that has been seen little borrows so many steps from the others
 * @param horizon over which later costs are discounted
 * @param podStop the cost of stopping a pod
 * @param tailPrice what a request that is late by far costs beyond its miss, in misses
 * @param tailDepth it is late by far after waiting this many times the SLO's latency
 * @param recordMemory over which each time scale's record of costs fades
 * @param temperature a time scale that cost this share more than the best has 1/e of its say
 * @param headroom no order is for more than this many times the highest recent load
 * @param youth at the age t, a function's highest load fades over t × t / youth
 * @param drainTime in which a backlog is to be cleared, or one pod start if that is longer
 * @param firstPrice of a miss at the 95th percentile and the peak, in multiples of the request's
 *     own work
 * @param leastPrice the same, however much of the error budget is left
 * @param lullExponent a miss is dearer by the peak over the last five minutes' load, to this power
 * @param deepestLull the most that this ratio counts as
 * @param budgetAim the share of the error budget to spend, which leaves room for bad minutes
 * @param budgetMemory over which the spending is averaged
 * @param proportionalGain of the price's logarithm, for each budget spent beyond the aim
 * @param integralGain the same for each second
 * @param roundUp a wish this far above the count orders another pod
 */
public record Tuning(
    double memory,
    double priorSeconds,
    double pooledSteps,
    double horizon,
    double podStop,
    double tailPrice,
    double tailDepth,
    double recordMemory,
    double temperature,
    double headroom,
    double youth,
    double drainTime,
    double firstPrice,
    double leastPrice,
    double lullExponent,
    double deepestLull,
    double budgetAim,
    double budgetMemory,
    double proportionalGain,
    double integralGain,
    double roundUp) {

  public static Tuning defaults() {
    return new Tuning(
        /* memory= */ 2400,
        /* priorSeconds= */ 8,
        /* pooledSteps= */ 3,
        /* horizon= */ 200,
        /* podStop= */ 5,
        /* tailPrice= */ 5,
        /* tailDepth= */ 2.5,
        /* recordMemory= */ 2000,
        /* temperature= */ 0.03,
        /* headroom= */ 1.25,
        /* youth= */ 450,
        /* drainTime= */ 10,
        /* firstPrice= */ 12,
        /* leastPrice= */ 1.5,
        /* lullExponent= */ 1.5,
        /* deepestLull= */ 16,
        /* budgetAim= */ 0.45,
        /* budgetMemory= */ 150,
        /* proportionalGain= */ 1.4,
        /* integralGain= */ 0.002,
        /* roundUp= */ 0.3);
  }
}
