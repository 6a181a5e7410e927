package dev.sojourn.autoscaler.forecast;

import dev.sojourn.autoscaler.learn.Conditions;
import dev.sojourn.autoscaler.learn.Demand;
import java.util.ArrayList;
import java.util.List;

/**
 * Step 3, forecast: no one forecaster suits all traffic, so many are run against the real arrivals,
 * with the real pod start time, and those that would have done best are blended. The margin that
 * did best is the error that the forecast has really shown.
 */
final class Replay {
  /** Seconds. */
  private static final double[] AVERAGING_TIMES = {2, 5, 12, 30, 75, 200};

  private static final double[] PATIENCES = {0, 0.2, 0.4, 0.6, 0.8, 1};

  /** A trend is of no use to a strategy that holds its peaks for longer than this. */
  private static final double TREND_PATIENCE = 0.4;

  /** A candidate that cost this share more than the best has 1/e of its say. */
  private static final double TEMPERATURE = 0.06;

  /** One that is this many times as far behind has none. */
  private static final double HOPELESS = 8;

  /**
   * No candidate may have more than this margin over the highest load seen. A wide margin would
   * otherwise get the credit for meeting one surge without precedent, and be kept long after it.
   */
  private static final int CEILING_RUNG = 6;

  private final List<Forecaster> forecasters = new ArrayList<>();
  private final List<Strategy> strategies = new ArrayList<>();
  private final Prior prior = new Prior();
  private final Judge judge = new Judge();

  Replay() {
    for (double averagingTime : AVERAGING_TIMES) {
      for (boolean trend : new boolean[] {false, true}) {
        Forecaster forecaster = new Forecaster(averagingTime, trend);
        forecasters.add(forecaster);
        for (double patience : PATIENCES) {
          if (!trend || patience <= TREND_PATIENCE) {
            strategies.add(new Strategy(forecaster, patience));
          }
        }
      }
    }
  }

  /** Charges each candidate for an interval. */
  void play(Interval interval, double errorBudget) {
    judge.open(interval, errorBudget);
    for (Strategy strategy : strategies) {
      strategy.play(interval, judge);
    }
  }

  /** Lets each candidate see a report and make its next wish. */
  void advance(Demand demand, double now, Conditions conditions, Margins margins) {
    double arrivals = demand.requests();
    for (Forecaster forecaster : forecasters) {
      forecaster.observe(
          arrivals, demand.interval(), conditions.podStart(), conditions.service().serviceTime());
    }
    for (Strategy strategy : strategies) {
      strategy.advance(now, conditions, margins);
    }
    // The quickest forecaster with the longest hold knows the highest load of the last hour.
    Strategy peak = strategies.get(PATIENCES.length - 1);
    for (Strategy strategy : strategies) {
      strategy.wishAtMost(peak, CEILING_RUNG);
    }
    prior.observe(demand, conditions, margins);
  }

  /** Requests a second that have surely been coming, by the quickest forecaster. */
  double recentRate() {
    return forecasters.get(0).sureRate();
  }

  /** Blends the best candidates, with all prices of misses multiplied by {@code caution}. */
  Blend blend(double caution) {
    double[] scores = new double[strategies.size() * Margins.RUNGS];
    double best = Double.POSITIVE_INFINITY;
    for (int i = 0; i < scores.length; i++) {
      int rung = i % Margins.RUNGS;
      Strategy strategy = strategies.get(i / Margins.RUNGS);
      scores[i] =
          judge.score(strategy.candidate(rung).tally(), prior.pods(strategy, rung), caution);
      best = scores[i] < best ? scores[i] : best;
    }

    // Misses show that the best so far was partly lucky, so more of the others then get a say.
    double temperature = TEMPERATURE * Math.sqrt(caution);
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
