package dev.sojourn.autoscaler;

import java.util.Arrays;

/** A forecaster and a scale-down hold, with a candidate for each rung of margin on top of them. */
final class Strategy {
  private final Forecaster forecaster;
  private final double holdStarts;
  private final SlidingPeak held = new SlidingPeak();
  private final SlidingPeak trough = new SlidingPeak();
  private final Candidate[] candidates = new Candidate[Margins.RUNGS];
  private final double[] ready = new double[Margins.RUNGS];
  private double heldRate;

  /** The highest forecast is held for {@code holdStarts} pod starts. */
  Strategy(Forecaster forecaster, double holdStarts) {
    this.forecaster = forecaster;
    this.holdStarts = holdStarts;
    Arrays.setAll(candidates, rung -> new Candidate());
  }

  void play(Interval interval, double keep) {
    for (int rung = 0; rung < Margins.RUNGS; rung++) {
      candidates[rung].play(interval, ready[rung], keep);
    }
  }

  /** Follows the forecaster, which has just seen a report. */
  void advance(double now, Conditions conditions, Margins margins) {
    heldRate = held.add(forecaster.rate(), now, holdStarts * conditions.podStart());
    double[] wishes = new double[Margins.RUNGS];
    margins.pods(heldRate / conditions.capacity(), wishes);
    for (int rung = 0; rung < Margins.RUNGS; rung++) {
      candidates[rung].wish(wishes[rung]);
    }
    // A pod is ready if it has been wanted throughout one pod start.
    double servedRate = -trough.add(-heldRate, now, conditions.podStart() + 0.5);
    margins.pods(servedRate / conditions.capacity(), ready);
  }

  Candidate candidate(int rung) {
    return candidates[rung];
  }

  double forecast() {
    return forecaster.rate();
  }

  double heldRate() {
    return heldRate;
  }

  void sleep() {
    held.forget();
    trough.forget();
    Arrays.stream(candidates).forEach(Candidate::sleep);
  }
}
