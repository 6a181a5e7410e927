package dev.sojourn.autoscaler.learn;

/** A ratio of two sums whose old terms fade. It is unbiased from the first term on. */
public final class FadingMean {
  private double total;
  private double weight;

  /** Multiplies what is known by {@code keep}, from 0 to 1. */
  public void fade(double keep) {
    total *= keep;
    weight *= keep;
  }

  public void add(double moreTotal, double moreWeight) {
    total += moreTotal;
    weight += moreWeight;
  }

  public double weight() {
    return weight;
  }

  public double meanOr(double fallback) {
    return weight > 1e-9 ? total / weight : fallback;
  }
}
