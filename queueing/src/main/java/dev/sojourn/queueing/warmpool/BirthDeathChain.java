package dev.sojourn.queueing.warmpool;

import java.util.Arrays;

/** A continuous-time chain that moves one state up or down. The top state's birth rate is 0. */
final class BirthDeathChain {
  private static final int STEPS = 500;

  /** A busy instance's lifespan overflows; it is long enough that any tiny rate will do. */
  private static final double LEAST_DEATH_RATE = 1e-200;

  /** Far below any result, and above the subnormal numbers that processors are slow with. */
  private static final double NEGLIGIBLE = 1e-60;

  private final double[] births;
  private final double[] deaths;

  BirthDeathChain(double[] births, double[] deaths) {
    this.births = births;
    this.deaths = deaths;
  }

  double[] stationary() {
    double[] logs = new double[births.length];
    for (int state = 1; state < logs.length; state++) {
      logs[state] =
          logs[state - 1] + Math.log(births[state - 1] / Math.max(deaths[state], LEAST_DEATH_RATE));
    }
    double peak = Arrays.stream(logs).max().orElseThrow();
    return normalised(Arrays.stream(logs).map(log -> Math.exp(log - peak)).toArray());
  }

  /**
   * The law after a time. Implicit Euler steps cost the same for any time and any rates, which
   * uniformisation would not; Richardson extrapolation removes their first-order error.
   */
  double[] after(double seconds, int start) {
    double[] coarse = integrate(seconds, start, STEPS);
    double[] fine = integrate(seconds, start, 2 * STEPS);
    Arrays.setAll(fine, state -> Math.max(0, 2 * fine[state] - coarse[state]));
    return normalised(fine);
  }

  /** The Thomas algorithm, with the pivots written so that nothing is subtracted. */
  private double[] integrate(double seconds, int start, int steps) {
    double step = seconds / steps;
    int top = births.length - 1;
    double[] pivots = new double[top + 1];
    double excess = 1;
    for (int state = 0; state <= top; state++) {
      excess = state == 0 ? 1 : 1 + step * deaths[state] * excess / pivots[state - 1];
      pivots[state] = excess + step * births[state];
    }
    double[] law = new double[top + 1];
    law[start] = 1;
    for (int done = 0; done < steps; done++) {
      for (int state = 1; state <= top; state++) {
        law[state] =
            flush(law[state] + step * births[state - 1] / pivots[state - 1] * law[state - 1]);
      }
      law[top] /= pivots[top];
      for (int state = top - 1; state >= 0; state--) {
        law[state] =
            flush((law[state] + step * deaths[state + 1] * law[state + 1]) / pivots[state]);
      }
    }
    return law;
  }

  private static double flush(double probability) {
    return probability < NEGLIGIBLE ? 0 : probability;
  }

  private static double[] normalised(double[] weights) {
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / total).toArray();
  }
}
