package dev.sojourn.simulator.arrival;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class ArrivalsTest {
  @Test
  void eachBinOfARateSeriesGetsItsOwnRate() {
    double[] times = all(RateSeries.ofBins(100, 100, 0, 400));

    assertThat(times).isSorted();
    assertThat(count(times, 0, 100)).isBetween(9_700L, 10_300L);
    assertThat(count(times, 100, 200)).isZero();
    assertThat(count(times, 200, 300)).isBetween(39_400L, 40_600L);
  }

  @Test
  void compressionKeepsTheRatesAndLeavesAShortTraceAlone() {
    Trace trace = RateSeries.ofBins(600, 10, 30);

    assertThat(trace.compressedTo(120).meanRate(60, 120)).isEqualTo(30);
    assertThat(trace.compressedTo(5000)).isSameAs(trace);
  }

  @Test
  void thePeakIsThatOfTenSecondMeans() {
    double[] rates = new double[20];
    Arrays.fill(rates, 1);
    rates[3] = 41;

    Trace scaled = RateSeries.ofBins(1, rates).withPeak(50);

    assertThat(scaled.meanRate(0, 10)).isCloseTo(50, within(1e-9));
    assertThat(scaled.meanRate(10, 20)).isCloseTo(10, within(1e-9));
  }

  @Test
  void periodicAndBatchProcessesMerge() {
    Arrivals merged =
        new MergedArrivals(
            new PeriodicArrivals(1.5, 4), new BatchArrivals(new PeriodicArrivals(2, 4), 2));

    assertThat(all(merged)).containsExactly(0, 0, 0, 1.5, 2, 2, 3);
    assertThat(merged.expectedTotal()).isEqualTo(7);
  }

  @Test
  void recordedTimesAreReplayedInOrder() {
    RequestTimes recorded = new RequestTimes(new double[] {2, 0, 2}, 3);

    assertThat(all(recorded)).containsExactly(0, 2, 2);
    assertThat(all(recorded.spreadOverTheirSeconds())).containsExactly(0, 2, 2.5);
    assertThat(recorded.rates().meanRate(2, 3)).isEqualTo(2);
  }

  private static double[] all(Arrivals arrivals) {
    return DoubleStream.generate(arrivals.times(new SplittableRandom(1)))
        .takeWhile(Double::isFinite)
        .toArray();
  }

  private static long count(double[] times, double from, double to) {
    return Arrays.stream(times).filter(time -> time >= from && time < to).count();
  }
}
