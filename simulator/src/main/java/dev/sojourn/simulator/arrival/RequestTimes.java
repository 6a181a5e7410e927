package dev.sojourn.simulator.arrival;

import java.util.Arrays;
import java.util.PrimitiveIterator;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;

/** Requests replayed at exactly the times at which they were recorded. */
public final class RequestTimes implements Trace {
  /** Bins are a second wide, or as much wider as keeps their number within this. */
  private static final int MAX_BINS = 2_000_000;

  private final double[] times;
  private final double duration;

  /** Takes times in seconds from the start, in any order, all before {@code duration}. */
  public RequestTimes(double[] times, double duration) {
    this.times = times.clone();
    this.duration = duration;
    Arrays.sort(this.times);
    if (times.length == 0 || !(this.times[0] >= 0 && this.times[times.length - 1] < duration)) {
      throw new IllegalArgumentException("request times must lie between 0 and the duration");
    }
  }

  /** {@code size} requests together at one time. */
  public static RequestTimes burst(int size, double time, double duration) {
    double[] times = new double[size];
    Arrays.fill(times, time);
    return new RequestTimes(times, duration);
  }

  /** For times cut to whole seconds: the requests of each second, evenly spaced within it. */
  public RequestTimes spreadOverTheirSeconds() {
    double[] spread = new double[times.length];
    for (int first = 0; first < times.length; ) {
      double second = Math.floor(times[first]);
      int end = (int) expectedBefore(second + 1);
      for (int i = first; i < end; i++) {
        spread[i] = second + (double) (i - first) / (end - first);
      }
      first = end;
    }
    return new RequestTimes(spread, Math.ceil(duration));
  }

  @Override
  public double duration() {
    return duration;
  }

  @Override
  public DoubleSupplier times(RandomGenerator random) {
    PrimitiveIterator.OfDouble remaining = Arrays.stream(times).iterator();
    return () -> remaining.hasNext() ? remaining.nextDouble() : Double.POSITIVE_INFINITY;
  }

  /** Not {@link Arrays#binarySearch}, which lands on any one of several equal times. */
  @Override
  public double expectedBefore(double time) {
    int low = 0;
    int high = times.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (times[middle] < time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  @Override
  public RateSeries rates() {
    int bins = (int) Math.min(MAX_BINS, Math.ceil(duration));
    double width = duration / bins;
    double[] rates = new double[bins];
    for (double time : times) {
      rates[Math.min(bins - 1, (int) (time / width))] += 1 / width;
    }
    return RateSeries.ofBins(width, rates);
  }
}
