package dev.sojourn.autoscaler;

import dev.sojourn.dispatch.LoadReport;
import java.util.ArrayList;
import java.util.List;

/**
 * Step 3, forecast: no one forecaster suits all traffic, so many are run against the real arrivals,
 * with the real pod start time, and those that would have done best are blended. The margin that
 * did best is the error that the forecast has really shown.
 */
final class Replay {
  private static final double[] AVERAGING_TIMES = {2, 5, 12, 30, 75, 200};
  private static final double[] HOLD_STARTS = {1, 3, 10, 30};

  /** Seconds over which a candidate's record fades. */
  private static final double MEMORY = 1800;

  /** A candidate that cost this share more than the best has 1/e of its say. */
  private static final double TEMPERATURE = 0.015;

  /** One that is this many times as far behind has none. */
  private static final double HOPELESS = 8;

  /** The first rung is trusted as if it had done best for this many seconds. */
  private static final double PRIOR_SECONDS = 100;

  private final List<Forecaster> forecasters = new ArrayList<>();
  private final List<Strategy> strategies = new ArrayList<>();
  private final FadingMean meanRate = new FadingMean();
  private final double[] meanPods = new double[Margins.RUNGS];
  private double priorSeconds = PRIOR_SECONDS;

  Replay() {
    for (double averagingTime : AVERAGING_TIMES) {
      for (boolean trend : new boolean[] {false, true}) {
        Forecaster forecaster = new Forecaster(averagingTime, trend);
        forecasters.add(forecaster);
        for (double holdStarts : HOLD_STARTS) {
          strategies.add(new Strategy(forecaster, holdStarts));
        }
      }
    }
  }

  /** Charges each candidate for an interval. */
  void play(Interval interval) {
    double keep = Math.exp(-interval.seconds() / MEMORY);
    priorSeconds *= keep;
    for (Strategy strategy : strategies) {
      strategy.play(interval, keep);
    }
  }

  /** Lets each candidate see a report and make its next wish. */
  void advance(LoadReport report, double now, Conditions conditions, Margins margins) {
    double arrivals = (double) report.arrivals().count();
    for (Forecaster forecaster : forecasters) {
      forecaster.observe(
          arrivals, report.interval(), conditions.podStart(), conditions.service().serviceTime());
    }
    for (Strategy strategy : strategies) {
      strategy.advance(now, conditions, margins);
    }
    meanRate.fade(Math.exp(-report.interval() / MEMORY));
    meanRate.add(arrivals, report.interval());
    margins.pods(meanRate.meanOr(0) / conditions.capacity(), meanPods);
  }

  /** Requests a second, by the quickest forecaster. */
  double recentRate() {
    return forecasters.get(0).rate();
  }

  /** Blends by pod-seconds plus {@code missPrice} pod-seconds for each miss. */
  Blend blend(double missPrice) {
    double[] scores = new double[strategies.size() * Margins.RUNGS];
    double best = Double.POSITIVE_INFINITY;
    for (int i = 0; i < scores.length; i++) {
      int rung = i % Margins.RUNGS;
      double departure = Math.abs(meanPods[rung] - meanPods[Margins.FIRST_RUNG]);
      Candidate candidate = strategies.get(i / Margins.RUNGS).candidate(rung);
      scores[i] = candidate.cost(missPrice) + priorSeconds * departure;
      best = scores[i] < best ? scores[i] : best;
    }
    double temperature = TEMPERATURE * (best + priorSeconds * meanPods[Margins.FIRST_RUNG]) + 1e-9;
    Blend.Sum sum = new Blend.Sum();
    for (int i = 0; i < scores.length; i++) {
      double behind = (scores[i] - best) / temperature;
      if (behind < HOPELESS) {
        sum.add(strategies.get(i / Margins.RUNGS), i % Margins.RUNGS, Math.exp(-behind));
      }
    }
    return sum.mean();
  }

  /** Forgets the load, and keeps the candidates' records. */
  void sleep() {
    forecasters.forEach(Forecaster::forget);
    strategies.forEach(Strategy::sleep);
  }
}
