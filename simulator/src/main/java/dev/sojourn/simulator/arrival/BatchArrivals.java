package dev.sojourn.simulator.arrival;

import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;

/** {@code size} requests together at each arrival of another process. */
public record BatchArrivals(Arrivals batches, int size) implements Arrivals {
  public BatchArrivals {
    if (size < 1) {
      throw new IllegalArgumentException("a batch needs at least one request");
    }
  }

  @Override
  public double duration() {
    return batches.duration();
  }

  @Override
  public DoubleSupplier times(RandomGenerator random) {
    DoubleSupplier batchTimes = batches.times(random);
    return new DoubleSupplier() {
      private int left;
      private double time;

      @Override
      public double getAsDouble() {
        if (left == 0) {
          time = batchTimes.getAsDouble();
          left = size;
        }
        left--;
        return time;
      }
    };
  }

  @Override
  public double expectedBefore(double time) {
    return size * batches.expectedBefore(time);
  }
}
