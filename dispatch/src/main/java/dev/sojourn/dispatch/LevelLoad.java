package dev.sojourn.dispatch;

/**
 * What pods did while they held a given number of requests, streams not counted. {@code completions
 * / podSeconds} estimates a pod's service rate at that concurrency.
 *
 * @param podSeconds time spent at this concurrency, summed over pods
 * @param completions answers that ended at this concurrency
 * @param started of the interval's answers, those that had brought their pod to this concurrency
 * @param startedSeconds the sum of their service times, and {@code startedSquares} of their squares
 */
public record LevelLoad(
    int concurrency,
    double podSeconds,
    long completions,
    long started,
    double startedSeconds,
    double startedSquares) {

  LevelLoad merge(LevelLoad other) {
    return new LevelLoad(
        concurrency,
        podSeconds + other.podSeconds,
        completions + other.completions,
        started + other.started,
        startedSeconds + other.startedSeconds,
        startedSquares + other.startedSquares);
  }
}
