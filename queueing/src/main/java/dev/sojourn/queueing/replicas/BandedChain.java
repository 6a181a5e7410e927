package dev.sojourn.queueing.replicas;

import dev.sojourn.queueing.internal.StateReduction;
import java.util.Arrays;

/**
 * The chain over (ordered, ready) on one band, solved by aggregation and disaggregation.
 *
 * <p>Given the law of the pending order at each ready count, the ready count alone is a small chain
 * that is solved directly; its flows then give a better law of the pending order. The fixed point
 * is the stationary law of the full chain. The direct solve takes the slow dynamics, so slow pods
 * cost no more rounds, and a metric that ignores the pod count needs only one.
 */
final class BandedChain {
  private static final double TOLERANCE = 1e-7;
  private static final double NEGLIGIBLE = 1e-13;
  private static final int MAX_ROUNDS = 2_000;

  /** Feedback from pods to orders is negative, so a full step overshoots. */
  private static final double STEP = 0.75;

  private final Band band;
  private final int states;
  private final double[][] orders;
  private final Moves moves;

  /** {@code orders[ready][ordered]} is the law of the next order. */
  BandedChain(Band band, double[][] orders, Moves moves) {
    this.band = band;
    this.states = band.states();
    this.orders = orders;
    this.moves = moves;
  }

  SteadyState solve() {
    double[][] pending = new double[states][];
    Arrays.setAll(pending, ready -> orders[ready].clone());
    double[][] transitions = new double[states][states];
    double[][] scratch = new double[states][states];
    boolean feedback = Arrays.stream(orders).anyMatch(law -> !Arrays.equals(law, orders[0]));
    double[] ready;
    int round = 0;
    do {
      aggregate(pending, transitions, scratch);
      ready = StateReduction.stationary(scratch);
    } while (feedback
        && disaggregate(ready, transitions, pending) > TOLERANCE
        && ++round < MAX_ROUNDS);
    double[] ordered = new double[states];
    for (int state = 0; state < states; state++) {
      addScaled(ordered, ready[state], orders[state]);
    }
    return new SteadyState(band, ready, ordered);
  }

  private void aggregate(double[][] pending, double[][] transitions, double[][] copy) {
    for (int ready = 0; ready < states; ready++) {
      Arrays.fill(transitions[ready], 0);
      for (int ordered = 0; ordered < states; ordered++) {
        if (pending[ready][ordered] > NEGLIGIBLE) {
          moves.spread(ordered, ready, pending[ready][ordered], transitions[ready]);
        }
      }
      System.arraycopy(transitions[ready], 0, copy[ready], 0, states);
    }
  }

  /** Updates {@code pending}, and returns how far the joint law was from stationary. */
  private double disaggregate(double[] ready, double[][] transitions, double[][] pending) {
    double residual = 0;
    double[] joint = new double[states];
    for (int now = 0; now < states; now++) {
      Arrays.fill(joint, 0);
      double inflow = 0;
      for (int before = 0; before < states; before++) {
        double flow = ready[before] * transitions[before][now];
        if (flow > NEGLIGIBLE) {
          addScaled(joint, flow, orders[before]);
          inflow += flow;
        }
      }
      for (int ordered = 0; inflow > 0 && ordered < states; ordered++) {
        double change = joint[ordered] / inflow - pending[now][ordered];
        pending[now][ordered] += STEP * change;
        residual += inflow * Math.abs(change);
      }
    }
    return residual;
  }

  private static void addScaled(double[] sum, double factor, double[] term) {
    for (int k = 0; k < sum.length; k++) {
      sum[k] += factor * term[k];
    }
  }
}
