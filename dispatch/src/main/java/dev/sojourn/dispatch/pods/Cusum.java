package dev.sojourn.dispatch.pods;

/** Page's cumulative sum test of whether one pod's answers are bad more often than its peers'. */
final class Cusum {
  /** The log-likelihood ratio that decides: about one false alarm in a million answers. */
  private static final double THRESHOLD = 14;

  /** A bad pod is taken to spoil this share of the answers that would have been good. */
  private static final double SPOILED = 0.2;

  private static final double GOOD_ANSWER = Math.log(1 - SPOILED);

  /** Peers count as bad at least this often. Above the most, every pod is found bad in time. */
  private static final double LEAST_BASELINE = 0.01;

  private static final double MOST_BASELINE = 0.5;

  /** The weight of each answer in the pod's own share. */
  private static final double GAIN = 0.02;

  private double evidence;
  private double badShare;

  /** Takes a bad answer, and tells whether the pod is now shown to be worse than the baseline. */
  boolean bad(double baseline) {
    double expected = Math.max(LEAST_BASELINE, Math.min(MOST_BASELINE, baseline));
    double ratio = 1 + SPOILED * (1 - expected) / expected;
    evidence = Math.min(THRESHOLD, evidence + Math.log(ratio));
    badShare += GAIN * (1 - badShare);
    return evidence >= THRESHOLD;
  }

  void good() {
    evidence = Math.max(0, evidence + GOOD_ANSWER);
    badShare -= GAIN * badShare;
  }

  /**
   * After a good trial half the evidence goes, or a pod that was unlucky would stay on the edge.
   */
  void relent() {
    evidence = Math.min(evidence, THRESHOLD / 2);
  }

  boolean isClear() {
    return evidence == 0;
  }

  /** Of about the last fifty answers. */
  double badShare() {
    return badShare;
  }
}
