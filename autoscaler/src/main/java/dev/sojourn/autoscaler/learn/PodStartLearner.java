package dev.sojourn.autoscaler.learn;

/** How long a pod takes from its order until it is ready, and then to warm up. */
final class PodStartLearner {
  /** Seconds, until a start has been seen. */
  private static final double GUESS = 5;

  private static final double LEAST = 0.1;

  /** The last five or so starts count. */
  private static final double KEEP = 0.8;

  private final FadingMean logarithm = new FadingMean();
  private final FadingMean warmUp = new FadingMean();

  /** The mean is geometric, so that one pod that waited for a node does not set it. */
  void observe(double seconds) {
    logarithm.fade(KEEP);
    logarithm.add(Math.log(Math.max(LEAST, seconds)), 1);
  }

  void observeWarmUp(double seconds) {
    warmUp.fade(KEEP);
    warmUp.add(seconds, 1);
  }

  double warmUp() {
    return warmUp.meanOr(0);
  }

  /** Keeps the estimate, but lets the next start outweigh it. */
  void doubt() {
    logarithm.fade(0.5 / Math.max(0.5, logarithm.weight()));
  }

  double seconds() {
    return Math.exp(logarithm.meanOr(Math.log(GUESS)));
  }
}
