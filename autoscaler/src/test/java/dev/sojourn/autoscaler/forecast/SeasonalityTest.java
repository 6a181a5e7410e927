package dev.sojourn.autoscaler.forecast;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.autoscaler.forecast.Seasonality.Expectation;
import java.io.IOException;
import java.io.InputStream;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SeasonalityTest {
  private static final int HOUR = 3600;
  private static final int DAY = 24 * HOUR;
  private static final int WEEK = 7 * DAY;
  private static final double LEAD = 60;

  private final SplittableRandom random = new SplittableRandom(1);
  private Seasonality seasonality = new Seasonality(RecurringPeaks.NONE);
  private int now;

  /** The seconds in which pods were asked for a peak that had not begun. */
  private int waited;

  @ParameterizedTest
  @CsvSource({"HOUR, 3", "DAY, 3", "WEEK, 2"})
  void aPeakIsExpectedOneLeadAheadOnceItHasReturned(Period period, int sightings) {
    IntToDoubleFunction load = time -> time % period.seconds / 300 == 4 ? 12 : 1;
    runUntil(period.seconds + 1190, load);
    assertThat(waited).isZero();

    int start = sightings * period.seconds + 1200;
    runUntil(start - 80, load);
    assertThat(expected()).isNull();

    runUntil(start - 55, load);
    Expectation ahead = requireNonNull(expected());
    assertThat(ahead.peak().period()).isEqualTo(period);
    assertThat(ahead.base() + ahead.excess()).isCloseTo(12, within(1.0));
    assertThat(seasonality.foreseen()).isZero();

    runUntil(start + 250, load);
    assertThat(seasonality.foreseen()).isCloseTo(11, within(1.0));

    runUntil(start + 310, load);
    assertThat(seasonality.foreseen()).isZero();
    assertThat(expected()).isNull();
  }

  @Test
  void oneRequestEachHourIsExpected() {
    for (; now < 3 * HOUR + 570; now++) {
      seasonality.observe(now % HOUR == 600 ? 1 : 0, 1, now + 1);
    }

    assertThat(requireNonNull(expected()).peak().size()).isCloseTo(1, within(0.5));
  }

  @Test
  void aPeakOfWorkingDaysIsStillExpectedAfterTheWeekend() {
    runUntil(WEEK + 570, time -> time / DAY % 7 < 5 && time % DAY / 600 == 1 ? 10 : 0.2);

    assertThat(requireNonNull(expected()).peak())
        .extracting(Peak::period, Peak::came, Peak::tried)
        .containsExactly(Period.DAY, 4, 6);
  }

  @Test
  void aPeakThatWandersIsExpectedEarlier() {
    int[] shifts = random.ints(40, -40, 41).toArray();
    IntToDoubleFunction load = time -> hourly(time - shifts[time / HOUR]);
    int ready = 0;
    for (int hour = 10; hour < 40; hour++) {
      runUntil(hour * HOUR + 600 + shifts[hour] - 50, load);
      ready += expected() == null ? 0 : 1;
    }

    assertThat(ready).isGreaterThanOrEqualTo(27);
  }

  @Test
  void aPeakIsFoundAmongSmallerBursts() {
    IntToDoubleFunction bursts = bursts(600, 6);
    IntToDoubleFunction load = time -> hourly(time) + bursts.applyAsDouble(time);
    int ready = 0;
    for (int hour = 6; hour < 26; hour++) {
      runUntil(hour * HOUR + 550, load);
      ready += expected() == null ? 0 : 1;
    }

    assertThat(ready).isGreaterThanOrEqualTo(18);
  }

  @Test
  void aPeakThatEndsForGoodIsWaitedForThreeTimesAndThenNothingIsStored() {
    runUntil(30 * HOUR, SeasonalityTest::hourly);
    waited = 0;

    runUntil(33 * HOUR, time -> 0);
    assertThat(waited).isBetween(3 * 100, 3 * 120);

    RecurringPeaks stored = seasonality.learned();
    waited = 0;
    runUntil(2 * WEEK, time -> 0);
    assertThat(waited).isZero();
    assertThat(seasonality.learned()).isSameAs(stored);
  }

  @Test
  void whatExceedsAPeakOrOutlastsItIsNotForeseen() {
    runUntil(5 * HOUR + 600, SeasonalityTest::hourly);

    runUntil(now + 100, time -> 100);
    assertThat(seasonality.foreseen()).isCloseTo(1.5 * 28, within(2.0));

    runUntil(now + 2600, time -> 100);
    assertThat(seasonality.foreseen()).isCloseTo(0.75 * 28, within(2.0));

    runUntil(now + 1000, time -> 100);
    assertThat(seasonality.foreseen()).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {60, 300, 3600, 30_000})
  void burstsAtRandomEarnAlmostNoTrustAndFitTheStore(int meanGap) {
    runUntil(2 * WEEK, bursts(meanGap, 8));

    assertThat(waited).isLessThan(2 * WEEK / 200);
    assertThat(RecurringPeaks.parse(seasonality.learned().text()).peaks()).isNotEmpty();
  }

  @Test
  void steadyLoadAndASlowSwellAreNoPeaks() {
    runUntil(4 * DAY, time -> 5 + 4 * Math.sin(2 * Math.PI * time / DAY));

    assertThat(waited).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 9, -2})
  void peaksOutliveARestartAnOutageAndAClockThatIsSetBack(int hoursAway) {
    runUntil(4 * HOUR, SeasonalityTest::hourly);
    seasonality = new Seasonality(RecurringPeaks.parse(seasonality.learned().text()));
    now += hoursAway * HOUR;

    runUntil(now + 550, SeasonalityTest::hourly);

    Peak peak = requireNonNull(expected()).peak();
    assertThat(peak.excess()).isCloseTo(28, within(1.5));
    assertThat(peak.tried()).isEqualTo(3);
  }

  @Test
  void aPeakStaysTheSameWorkWhenAnotherClassIsTheUnit() {
    runUntil(4 * HOUR, SeasonalityTest::hourly);
    seasonality.changeUnit("report", 0.1);

    runUntil(now + 550, time -> 0.2);

    assertThat(requireNonNull(expected()).excess()).isCloseTo(2.8, within(0.15));
    assertThat(seasonality.learned().unit()).isEqualTo("report");
  }

  @Test
  void version1IsRead() throws IOException {
    String text;
    try (InputStream fixture = getClass().getResourceAsStream("/recurring-peaks-v1.txt")) {
      text = new String(requireNonNull(fixture).readAllBytes(), UTF_8).strip();
    }
    RecurringPeaks read = RecurringPeaks.parse(text);

    assertThat(read.unit()).isEqualTo("report");
    assertThat(read.peaks())
        .containsExactly(
            new Peak(Period.HOUR, 1798135200, 2, 28.1, 179, 12, 23, 24),
            new Peak(Period.DAY, 1798185600, 41, 1250, 180, 4.25, 1, 1),
            new Peak(Period.WEEK, 1798700000, 0, 0.00556, 180, 0, 0, 0));
    assertThat(read.text()).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                                  | its version is
          v2 default                          | its version is 'v2'
          v1                                  | names no request class
          v1 default;hour 3600 0 28           | line 2: it has 4 fields
          v1 default;year 3600 0 28 9 7 2 2   | line 2
          v1 default;hour 3600 0 NaN 9 7 2 2  | line 2: NaN is not from 0
          v1 default;hour 3600 999 28 9 7 2 2 | line 2: 999 is not from 0 to 120
          """)
  void damageIsNamed(String text, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> RecurringPeaks.parse(text.replace(';', '\n')))
        .withMessageContaining(cause);
  }

  private static double hourly(int time) {
    return (time + 3000) % HOUR < 180 ? 30 : 2;
  }

  /** A rate of 1 with bursts of a minute, at exponential gaps. Its times must not fall. */
  private IntToDoubleFunction bursts(double meanGap, double height) {
    double[] start = {meanGap * random.nextExponential()};
    return time -> {
      if (time >= start[0] + 60) {
        start[0] = time + meanGap * random.nextExponential();
      }
      return time >= start[0] ? height : 1;
    };
  }

  private @Nullable Expectation expected() {
    return seasonality.expected(now, LEAD);
  }

  private void runUntil(int end, IntToDoubleFunction rate) {
    while (now < end) {
      int arrivals = 0;
      double left = rate.applyAsDouble(now) - random.nextExponential();
      for (; left > 0; left -= random.nextExponential()) {
        arrivals++;
      }
      seasonality.observe(arrivals, 1, ++now);
      Expectation expected = expected();
      waited += expected != null && !expected.begun() ? 1 : 0;
    }
  }
}
