package dev.sojourn.simulator.cluster;

import java.util.List;

/**
 * What policies are ranked by.
 *
 * @param meanReplicas pods on average, from the order of each to the end of its stopping
 * @param missRatio the share of requests that were late, failed, refused or timed out
 * @param windowsMet the share of five-minute windows with requests in which the SLO was met
 */
public record Score(double meanReplicas, double missRatio, double windowsMet) {
  /** Shares that differ by less than this are the same share. */
  static final double ROUNDING = 1e-9;

  public static Score mean(List<Score> scores) {
    return new Score(
        scores.stream().mapToDouble(Score::meanReplicas).average().orElseThrow(),
        scores.stream().mapToDouble(Score::missRatio).average().orElseThrow(),
        scores.stream().mapToDouble(Score::windowsMet).average().orElseThrow());
  }

  /** Whether this is no worse than {@code other} in any respect. */
  public boolean isWithin(Score other) {
    return meanReplicas <= other.meanReplicas + ROUNDING
        && missRatio <= other.missRatio + ROUNDING
        && windowsMet >= other.windowsMet - ROUNDING;
  }
}
