package dev.sojourn.simulator.arrival;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;

/** Poisson arrivals whose rate is constant within each of a series of bins. */
public final class RateSeries implements Trace {
  private final double[] edges;
  private final double[] rates;
  private final double[] expectedBeforeEdge;

  /**
   * Makes a series from its bins.
   *
   * @param edges the start of each bin and then the end of the last, in seconds, rising from 0
   * @param rates requests a second in each bin
   */
  public RateSeries(double[] edges, double[] rates) {
    if (rates.length == 0 || edges.length != rates.length + 1 || edges[0] != 0) {
      throw new IllegalArgumentException("a rate series needs bins that begin at time 0");
    }
    this.edges = edges.clone();
    this.rates = rates.clone();
    this.expectedBeforeEdge = new double[edges.length];
    for (int bin = 0; bin < rates.length; bin++) {
      double width = edges[bin + 1] - edges[bin];
      if (!(width > 0 && rates[bin] >= 0 && Double.isFinite(width * rates[bin]))) {
        throw new IllegalArgumentException(
            "bin " + (bin + 1) + " needs a positive width and a finite rate of 0 or more");
      }
      expectedBeforeEdge[bin + 1] = expectedBeforeEdge[bin] + width * rates[bin];
    }
  }

  /** A steady Poisson process. */
  public static RateSeries steady(double rate, double duration) {
    return ofBins(duration, rate);
  }

  /** Bins of {@code width} seconds each. */
  public static RateSeries ofBins(double width, double... rates) {
    double[] edges = new double[rates.length + 1];
    Arrays.setAll(edges, bin -> bin * width);
    return new RateSeries(edges, rates);
  }

  RateSeries scaled(double timeFactor, double rateFactor) {
    return new RateSeries(
        Arrays.stream(edges).map(edge -> edge * timeFactor).toArray(),
        Arrays.stream(rates).map(rate -> rate * rateFactor).toArray());
  }

  @Override
  public RateSeries rates() {
    return this;
  }

  @Override
  public double duration() {
    return edges[rates.length];
  }

  @Override
  public double expectedBefore(double time) {
    double within = Math.max(0, Math.min(time, duration()));
    int found = Arrays.binarySearch(edges, within);
    if (found >= 0) {
      return expectedBeforeEdge[found];
    }
    int bin = Math.max(0, -found - 2);
    return expectedBeforeEdge[bin] + (within - edges[bin]) * rates[bin];
  }

  /** Maps a Poisson process of rate 1 through the inverse of the expected count. */
  @Override
  public DoubleSupplier times(RandomGenerator random) {
    return new DoubleSupplier() {
      private int bin;
      private double count;

      @Override
      public double getAsDouble() {
        count += random.nextExponential();
        while (bin < rates.length && count >= expectedBeforeEdge[bin + 1]) {
          bin++;
        }
        return bin == rates.length
            ? Double.POSITIVE_INFINITY
            : Math.min(edges[bin + 1], edges[bin] + (count - expectedBeforeEdge[bin]) / rates[bin]);
      }
    };
  }
}
