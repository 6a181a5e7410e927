package dev.sojourn.simulator.arrival;

/** Recorded traffic, which can be fitted to another length and height. */
public sealed interface Trace extends Arrivals permits RateSeries, RequestTimes {
  /** The averaging time that defines a peak, in seconds: a single busy second is not one. */
  double PEAK_SECONDS = 10;

  /** This traffic as rates over time. */
  RateSeries rates();

  /** The same rates played faster, so that they last at most {@code seconds}. */
  default Trace compressedTo(double seconds) {
    return duration() <= seconds ? this : rates().scaled(seconds / duration(), 1);
  }

  /** The highest mean rate among consecutive stretches of ten seconds. */
  default double peak() {
    double width = Math.min(PEAK_SECONDS, duration());
    double peak = 0;
    for (double from = 0; from < duration(); from += width) {
      peak = Math.max(peak, meanRate(from, from + width));
    }
    return peak;
  }

  /** The same shape, with {@code rate} requests a second as its {@link #peak()}. */
  default Trace withPeak(double rate) {
    double peak = peak();
    if (peak == 0) {
      throw new IllegalArgumentException("a trace without requests cannot be scaled to a peak");
    }
    return rates().scaled(1, rate / peak);
  }
}
