package dev.sojourn.simulator.arrival;

import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;

/** One request every {@code period} seconds, the first at time 0, as a timer sends them. */
public record PeriodicArrivals(double period, double duration) implements Arrivals {
  public PeriodicArrivals {
    if (!(period > 0 && duration > 0)) {
      throw new IllegalArgumentException("the period and the duration must be positive");
    }
  }

  @Override
  public DoubleSupplier times(RandomGenerator random) {
    return new DoubleSupplier() {
      private long sent;

      @Override
      public double getAsDouble() {
        double time = sent++ * period;
        return time < duration ? time : Double.POSITIVE_INFINITY;
      }
    };
  }

  @Override
  public double expectedBefore(double time) {
    return Math.ceil(Math.max(0, Math.min(time, duration)) / period);
  }
}
