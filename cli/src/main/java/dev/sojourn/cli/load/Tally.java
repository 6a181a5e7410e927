package dev.sojourn.cli.load;

import dev.sojourn.cli.load.Observation.Rule;
import java.util.ArrayList;
import java.util.EnumMap;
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
    final Histogram firstByteMicros = new Histogram(2);
    long requests;
    long errors;
  }

  private final Histogram latencyMicros = new Histogram(3);
  private final Histogram firstByteMicros = new Histogram(3);
  private final Map<Rule, Histogram> sloMicros = new EnumMap<>(Rule.class);
  private final Map<String, Long> errors = new TreeMap<>();
  private final List<Slice> slices = new ArrayList<>();
  private final double sliceWidth;
  private long requests;
  private long judgedByFirstByte;
  private double duration;
  private double maxLag;

  Tally(double plannedDuration) {
    sliceWidth = Math.ceil(Math.max(1, plannedDuration / MAX_SLICES));
  }

  /** Those that have ended. */
  public synchronized long requests() {
    return requests;
  }

  public synchronized long errors() {
    return errors.values().stream().mapToLong(Long::longValue).sum();
  }

  synchronized Map<String, Long> errorsByCause() {
    return new TreeMap<>(errors);
  }

  /** Of the time to the last byte. NaN without samples. */
  public synchronized double quantile(double quantile) {
    return seconds(latencyMicros, quantile);
  }

  synchronized double firstByteQuantile(double quantile) {
    return seconds(firstByteMicros, quantile);
  }

  /** The share of the judged requests that miss an SLO of this latency. */
  public double missRatio(double latency) {
    return misses(latency).ratio();
  }

  synchronized Misses misses(double latency) {
    long certain = sloMicros(Rule.MISS).getTotalCount() + late(Rule.MISS_IF_LATE, latency);
    return new Misses(
        certain + late(Rule.BY_LATENCY, latency),
        certain + sloMicros(Rule.BY_LATENCY).getTotalCount());
  }

  /** Whether the SLO of most requests ended before their last byte. */
  synchronized boolean mostlyStreams() {
    return 2 * judgedByFirstByte > latencyMicros.getTotalCount();
  }

  synchronized double mean() {
    return latencyMicros.getTotalCount() == 0 ? Double.NaN : latencyMicros.getMean() / 1e6;
  }

  synchronized double duration() {
    return duration;
  }

  /** How far behind its schedule the generator itself fell. */
  public synchronized double maxLag() {
    return maxLag;
  }

  double sliceWidth() {
    return sliceWidth;
  }

  synchronized List<Slice> slices() {
    return List.copyOf(slices);
  }

  synchronized void add(Observation request) {
    Slice slice = slice(request.due());
    requests++;
    slice.requests++;
    sloMicros(request.rule()).recordValue(micros(request.sloLatency()));
    String cause = request.error();
    if (cause != null) {
      slice.errors++;
      errors.merge(
          errors.size() < MAX_CAUSES || errors.containsKey(cause) ? cause : "other", 1L, Long::sum);
    }
    if (cause == null || request.timedOut()) {
      long end = micros(request.end());
      long firstByte = Double.isNaN(request.firstByte()) ? end : micros(request.firstByte());
      latencyMicros.recordValue(end);
      slice.latencyMicros.recordValue(end);
      firstByteMicros.recordValue(firstByte);
      slice.firstByteMicros.recordValue(firstByte);
      judgedByFirstByte += request.sloLatency() < request.end() ? 1 : 0;
    }
  }

  synchronized void lagged(double seconds) {
    maxLag = Math.max(maxLag, seconds);
  }

  synchronized void sendingEnded(double time) {
    duration = time;
  }

  static double seconds(Histogram micros, double quantile) {
    return micros.getTotalCount() == 0
        ? Double.NaN
        : micros.getValueAtPercentile(100 * quantile) / 1e6;
  }

  private static long micros(double seconds) {
    return Math.round(seconds * 1e6);
  }

  private long late(Rule rule, double latency) {
    Histogram times = sloMicros(rule);
    return times.getTotalCount() - times.getCountBetweenValues(0, micros(latency));
  }

  private Histogram sloMicros(Rule rule) {
    return sloMicros.computeIfAbsent(rule, unused -> new Histogram(3));
  }

  private Slice slice(double due) {
    int index = (int) (due / sliceWidth);
    while (slices.size() <= index) {
      slices.add(new Slice());
    }
    return slices.get(index);
  }
}
