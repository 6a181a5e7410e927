package dev.sojourn.simulator.cluster;

/** The share {@code quantile} of requests is to be answered within {@code latency} seconds. */
public record Objective(double latency, double quantile) {
  /** The length of the windows in which it is judged too, in seconds. */
  public static final int WINDOW = 300;

  /** It is held when it is met overall and in this share of the windows. */
  public static final double WINDOWS_TO_HOLD = 0.9;

  public Objective {
    if (!(latency > 0 && quantile > 0 && quantile < 1)) {
      throw new IllegalArgumentException("an SLO needs a positive latency and 0 < quantile < 1");
    }
  }

  /** The share of requests that may miss; rounded, as 1 - 0.9 is less than 0.1 in binary. */
  public double errorBudget() {
    return Math.rint((1 - quantile) * 1e12) / 1e12;
  }

  public boolean isMetBy(Score score) {
    return score.missRatio() <= errorBudget();
  }

  public boolean isHeldBy(Score score) {
    return isMetBy(score) && score.windowsMet() >= WINDOWS_TO_HOLD - Score.ROUNDING;
  }
}
