package dev.sojourn.autoscaler;

/**
 * What one class of requests must meet.
 *
 * @param latency in seconds
 * @param quantile the share of the class's requests that must end within it, such as 0.95
 */
public record ClassObjective(String name, double latency, double quantile) {

  public ClassObjective {
    Check.positive("the SLO's latency", latency);
    Check.that(quantile > 0 && quantile < 1, "the SLO's quantile", "between 0 and 1", quantile);
  }

  /** The share of requests that may miss. */
  public double errorBudget() {
    return 1 - quantile;
  }
}
