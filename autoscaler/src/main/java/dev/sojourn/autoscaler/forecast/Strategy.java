package dev.sojourn.autoscaler.forecast;

import dev.sojourn.autoscaler.learn.Conditions;
import java.util.Arrays;

/** A forecaster and a scale-down hold, with a candidate for each rung of margin on top of them. */
final class Strategy {
  /** Seconds. */
  private static final double LONGEST_HOLD = 3600;

  private final Forecaster forecaster;
  private final double patience;
  private final SlidingPeak held = new SlidingPeak();
  private final SlidingPeak trough = new SlidingPeak();
  private final Candidate[] candidates = new Candidate[Margins.RUNGS];
  private final double[] ready = new double[Margins.RUNGS];
  private final double[] wishes = new double[Margins.RUNGS];
  private double heldRate;

  /** The {@code patience} is from 0, for a hold of one pod start, to 1 for the longest. */
  Strategy(Forecaster forecaster, double patience) {
    this.forecaster = forecaster;
    this.patience = patience;
    Arrays.setAll(candidates, rung -> new Candidate());
  }

  void play(Interval interval, Judge judge) {
    for (int rung = 0; rung < Margins.RUNGS; rung++) {
      candidates[rung].play(interval, ready[rung], judge);
    }
  }

  /** Follows the forecaster, which has just seen a report. */
  void advance(double now, Conditions conditions, Margins margins) {
    heldRate = held.add(forecaster.rate(), now, hold(conditions.podStart()));
    margins.pods(heldRate / conditions.capacity(), wishes);
    // A pod is ready if it has been wanted throughout one pod start.
    double servedRate = -trough.add(-heldRate, now, conditions.podStart() + 0.5);
    margins.pods(servedRate / conditions.capacity(), ready);
  }

  /** Seconds for which the highest forecast is held. */
  private double hold(double podStart) {
    return podStart * Math.pow(Math.max(1, LONGEST_HOLD / podStart), patience);
  }

  Candidate candidate(int rung) {
    return candidates[rung];
  }

  /** Has the candidates make their wishes, none above that of {@code ceiling} at this rung. */
  void wishAtMost(Strategy ceiling, int ceilingRung) {
    double mostWished = ceiling.wishes[ceilingRung];
    double mostReady = ceiling.ready[ceilingRung];
    for (int rung = 0; rung < Margins.RUNGS; rung++) {
      candidates[rung].wish(Math.min(wishes[rung], mostWished));
      ready[rung] = Math.min(ready[rung], mostReady);
    }
  }

  double patience() {
    return patience;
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
