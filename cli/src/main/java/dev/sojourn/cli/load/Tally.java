package dev.sojourn.cli.load;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.HdrHistogram.Histogram;

/**
 * What became of a load's requests, in all and over time. Times are seconds. Latencies are of good
 * answers and of time-outs: a quick error would flatter them, and so would leaving out the slowest.
 */
public final class Tally {
  private static final int MAX_SLICES = 300;
  private static final int MAX_CAUSES = 20;

  /** The requests that were due in one stretch of time. */
  static final class Slice {
    final Histogram latencyMicros = new Histogram(2);
    long requests;
    long errors;
  }

  private final Histogram latencyMicros = new Histogram(3);
  private final Histogram answeredMicros = new Histogram(3);
  private final Map<String, Long> errors = new TreeMap<>();
  private final List<Slice> slices = new ArrayList<>();
  private final double sliceWidth;
  private double duration;
  private double maxLag;
  private int inFlight;
  private boolean closed;

  Tally(double plannedDuration) {
    sliceWidth = Math.ceil(Math.max(1, plannedDuration / MAX_SLICES));
  }

  /** Those that have ended. */
  public synchronized long requests() {
    return answeredMicros.getTotalCount() + errors();
  }

  public synchronized long errors() {
    return errors.values().stream().mapToLong(Long::longValue).sum();
  }

  synchronized Map<String, Long> errorsByCause() {
    return new TreeMap<>(errors);
  }

  /** NaN without samples. */
  public synchronized double quantile(double quantile) {
    return seconds(latencyMicros, quantile);
  }

  /** The share of requests that failed or took longer than this. */
  public synchronized double missRatio(double latency) {
    long inTime = answeredMicros.getCountBetweenValues(0, Math.round(latency * 1e6));
    return (double) (requests() - inTime) / requests();
  }

  synchronized double mean() {
    return latencyMicros.getTotalCount() == 0 ? Double.NaN : latencyMicros.getMean() / 1e6;
  }

  synchronized double duration() {
    return duration;
  }

  /** How far behind its schedule the generator itself fell. */
  synchronized double maxLag() {
    return maxLag;
  }

  synchronized int inFlight() {
    return inFlight;
  }

  double sliceWidth() {
    return sliceWidth;
  }

  synchronized List<Slice> slices() {
    return List.copyOf(slices);
  }

  /** Returns how many are now in flight. */
  synchronized int sent(double due) {
    slice(due).requests++;
    return ++inFlight;
  }

  synchronized void lagged(double seconds) {
    maxLag = Math.max(maxLag, seconds);
  }

  synchronized void answered(double due, double latency, int status) {
    if (status >= 400) {
      failed(due, "HTTP " + status);
    } else if (!closed) {
      inFlight--;
      answeredMicros.recordValue(recordLatency(due, latency));
    }
  }

  synchronized void timedOut(double due, double latency) {
    if (!closed) {
      recordLatency(due, latency);
      failed(due, "timeout");
    }
  }

  synchronized void failed(double due, String cause) {
    if (!closed) {
      inFlight--;
      slice(due).errors++;
      errors.merge(
          errors.size() < MAX_CAUSES || errors.containsKey(cause) ? cause : "other", 1L, Long::sum);
    }
  }

  synchronized void sendingEnded(double time) {
    duration = time;
  }

  /** Requests that an interrupted run cuts off are not the server's errors. */
  synchronized void close() {
    closed = true;
  }

  static double seconds(Histogram micros, double quantile) {
    return micros.getTotalCount() == 0
        ? Double.NaN
        : micros.getValueAtPercentile(100 * quantile) / 1e6;
  }

  private long recordLatency(double due, double latency) {
    long micros = Math.round(latency * 1e6);
    latencyMicros.recordValue(micros);
    slice(due).latencyMicros.recordValue(micros);
    return micros;
  }

  private Slice slice(double due) {
    int index = (int) (due / sliceWidth);
    while (slices.size() <= index) {
      slices.add(new Slice());
    }
    return slices.get(index);
  }
}
