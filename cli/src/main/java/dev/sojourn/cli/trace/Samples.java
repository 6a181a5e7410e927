package dev.sojourn.cli.trace;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.simulator.arrival.RateSeries;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/**
 * Values at times, in any order. Each holds until the next; but where samples on a regular grid are
 * missing, there was no traffic, which is how Prometheus and a GROUP BY both leave it.
 */
final class Samples {
  private static final double ON_GRID = 0.02;
  private static final int COUNTER_EVIDENCE = 20;

  private final Path file;
  private final NavigableMap<Double, Double> values = new TreeMap<>();

  Samples(Path file) {
    this.file = file;
  }

  /** Values at the same time add up. Returns whether the time is new. */
  boolean add(double time, double value) {
    int before = values.size();
    values.merge(time, value, Double::sum);
    return values.size() > before;
  }

  /** Whether the values look like a running total: many, rising, and never falling. */
  boolean neverFall() {
    double[] series = values.values().stream().mapToDouble(Double::doubleValue).toArray();
    for (int i = 1; i < series.length; i++) {
      if (series[i] < series[i - 1]) {
        return false;
      }
    }
    return series.length >= COUNTER_EVIDENCE && series[0] < series[series.length - 1];
  }

  /** The values are requests a second. */
  RateSeries asRates() {
    return series(false);
  }

  /** The values are the requests in each bin. */
  RateSeries asCounts() {
    return series(true);
  }

  private RateSeries series(boolean counts) {
    if (values.size() < 2) {
      throw new BadInputException(file + " needs rates at two times or more to have a length");
    }
    double[] gaps = gaps();
    double step = gaps[(gaps.length - 1) / 2];
    boolean grid =
        Arrays.stream(gaps).allMatch(gap -> Math.abs(gap / step - Math.rint(gap / step)) < ON_GRID)
            && Arrays.stream(gaps).filter(gap -> gap < 1.5 * step).count() > gaps.length / 2
            && gaps.length >= COUNTER_EVIDENCE;
    DoubleStream.Builder edges = DoubleStream.builder().add(0);
    DoubleStream.Builder rates = DoubleStream.builder();
    double origin = values.firstKey();
    for (Map.Entry<Double, Double> sample : values.entrySet()) {
      Double next = values.higherKey(sample.getKey());
      double start = sample.getKey() - origin;
      double nextStart = next == null ? start + step : next - origin;
      double end = grid && nextStart - start > 1.5 * step ? start + step : nextStart;
      edges.add(end);
      rates.add(counts ? sample.getValue() / (end - start) : sample.getValue());
      if (end < nextStart) {
        edges.add(nextStart);
        rates.add(0);
      }
    }
    return new RateSeries(edges.build().toArray(), rates.build().toArray());
  }

  private double[] gaps() {
    double[] times = values.keySet().stream().mapToDouble(Double::doubleValue).toArray();
    double[] gaps = new double[times.length - 1];
    Arrays.setAll(gaps, i -> times[i + 1] - times[i]);
    Arrays.sort(gaps);
    return gaps;
  }
}
