package dev.sojourn.reports;

/**
 * What pods did while they held a given number of requests, streams not counted. {@code completions
 * / podSeconds} estimates a pod's service rate at that concurrency.
 *
 * @param podSeconds time spent at this concurrency, summed over pods
 * @param completions answers that ended at this concurrency
 */
public record LevelLoad(int concurrency, double podSeconds, long completions) {

  LevelLoad merge(LevelLoad other) {
    return new LevelLoad(
        concurrency, podSeconds + other.podSeconds, completions + other.completions);
  }
}
