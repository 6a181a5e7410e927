package dev.sojourn.autoscaler;

/** A ratio of two sums whose old terms fade. It is unbiased from the first term on. */
final class FadingMean {
  private double total;
  private double weight;

  /** Multiplies what is known by {@code keep}, from 0 to 1. */
  void fade(double keep) {
    total *= keep;
    weight *= keep;
  }

  void add(double moreTotal, double moreWeight) {
    total += moreTotal;
    weight += moreWeight;
  }

  double weight() {
    return weight;
  }

  double meanOr(double fallback) {
    return weight > 1e-9 ? total / weight : fallback;
  }
}
