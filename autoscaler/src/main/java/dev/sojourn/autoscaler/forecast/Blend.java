package dev.sojourn.autoscaler.forecast;

/**
 * The weighted mean of the best candidates.
 *
 * @param pods before rounding up
 * @param forecast requests a second
 * @param heldRate the recent peak of the forecast, which the pods are for
 */
public record Blend(double pods, double forecast, double heldRate, double rung) {
  static final class Sum {
    private double weight;
    private double pods;
    private double forecast;
    private double heldRate;
    private double rungs;

    void add(Strategy strategy, int rung, double say) {
      weight += say;
      pods += say * strategy.candidate(rung).wish();
      forecast += say * strategy.forecast();
      heldRate += say * strategy.heldRate();
      rungs += say * rung;
    }

    Blend mean() {
      return new Blend(pods / weight, forecast / weight, heldRate / weight, rungs / weight);
    }
  }
}
