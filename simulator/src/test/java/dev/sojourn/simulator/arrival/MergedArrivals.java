package dev.sojourn.simulator.arrival;

import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;

/** Two processes at once, such as steady traffic and a timer's bursts. */
public record MergedArrivals(Arrivals first, Arrivals second) implements Arrivals {
  @Override
  public double duration() {
    return Math.max(first.duration(), second.duration());
  }

  @Override
  public DoubleSupplier times(RandomGenerator random) {
    DoubleSupplier firstTimes = first.times(random);
    DoubleSupplier secondTimes = second.times(random);
    return new DoubleSupplier() {
      private double nextFirst = firstTimes.getAsDouble();
      private double nextSecond = secondTimes.getAsDouble();

      @Override
      public double getAsDouble() {
        double time = Math.min(nextFirst, nextSecond);
        if (nextFirst <= nextSecond) {
          nextFirst = firstTimes.getAsDouble();
        } else {
          nextSecond = secondTimes.getAsDouble();
        }
        return time;
      }
    };
  }

  @Override
  public double expectedBefore(double time) {
    return first.expectedBefore(time) + second.expectedBefore(time);
  }
}
