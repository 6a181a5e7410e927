package dev.sojourn.operator.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.crds.CpuStatus;
import dev.sojourn.crds.Durations;
import dev.sojourn.crds.Slo;
import dev.sojourn.queueing.cpubudget.CpuBudget;
import dev.sojourn.queueing.distribution.Distribution;
import io.fabric8.kubernetes.api.model.Quantity;
import java.util.List;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CpuAdviceTest {
  private static CpuStatus advise(
      double cpuTime, double rate, double serviceTime, double limit, String latency) {
    return advise(cpuTime, rate, serviceTime, 0, limit, latency);
  }

  private static CpuStatus advise(
      double cpuTime, double rate, double serviceTime, double cv, double limit, String latency) {
    return CpuAdvice.of(
        new CpuDemand(
            cpuTime, rate, serviceTime, cv, cpuTime * rate, limit, new Slo(latency, 95.0)));
  }

  @Test
  void recommendsTheLeastStepThatHoldsTheSloAfterTimeSpentWaiting() {
    CpuStatus advice = advise(0.02, 10, 0.07, 1, "150ms");
    double cores = new Quantity(advice.recommendedLimit()).getNumericalAmount().doubleValue();
    var model = new CpuBudget(10, Distribution.fixed(0.02), 0.1);

    assertThat(model.responseTime(cores).quantile(0.95)).isLessThanOrEqualTo(0.101);
    assertThat(model.responseTime(cores - 0.01).quantile(0.95)).isGreaterThan(0.1);
    assertThat(Durations.seconds(advice.predictedLatency())).isBetween(0.07, 0.15);
    assertThat(advice.limitBreaksSlo()).isFalse();
  }

  @Test
  void blamesTheLimitWhenALoneRequestIsThrottledPastTheSlo() {
    // 50 ms of CPU at 10 ms a period takes about four periods.
    CpuStatus advice = advise(0.05, 1, 0.36, 0.1, "200ms");

    assertThat(advice.limitBreaksSlo()).isTrue();
    assertThat(advice.message()).startsWith("At 100m, throttling misses the SLO");
  }

  /** Service times and least limits are from a separate simulation of 120,000 requests. */
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "fixed and throttled, 0.03, 1, 0.0760, 0.427, 0.2, 50ms, 360, true",
    "just over the quota, 0.012, 1, 0.0580, 0.514, 0.1, 25ms, 130, true",
    "long and throttled, 0.06, 1, 0.0812, 0.264, 0.5, 80ms, 820, true",
    "varied and throttled by load, 0.01, 10, 0.0263, 1.769, 0.2, 100ms, 290, false",
    "throttled and waiting, 0.01, 10, 0.0899, 0.560, 0.15, 150ms, 240, false",
    "erratic beside a steady wait, 0.01, 1, 0.1100, 0.133, 1, 160ms, 300, false",
    "varied without a limit, 0.02, 10, 0.0200, 1.012, 1, 200ms, 450, false"
  })
  void findsTheLimitFromServiceTimesThatThrottlingHasSpread(
      String name,
      double cpuTime,
      double rate,
      double serviceTime,
      double cv,
      double limit,
      String latency,
      double leastMillicores,
      boolean breaks) {
    CpuStatus advice = advise(cpuTime, rate, serviceTime, cv, limit, latency);

    assertThat(advice.limitBreaksSlo()).isEqualTo(breaks);
    assertThat(1000 * new Quantity(advice.recommendedLimit()).getNumericalAmount().doubleValue())
        .isCloseTo(leastMillicores, within(Math.max(10, 0.1 * leastMillicores)));
  }

  @Test
  void aSpreadThatMayBeTheWaitsOrTheCpuTimesGetsTheLimitThatHoldsForBoth() {
    // A fixed CPU time would need 40m, but the same service times come from one that needs 70m.
    assertThat(advise(0.005, 1, 0.1046, 0.965, 1, "350ms").recommendedLimit()).isEqualTo("70m");
  }

  @Test
  void saysWhenTheSpreadIsBeyondTheModel() {
    assertThat(advise(0.005, 1, 0.005, 5.6, 1, "250ms").message()).contains("may be too low");
  }

  @Test
  void adviceIsDueAgainWhenOnlyTheSpreadChanges() {
    DoubleFunction<CpuDemand> withSpread =
        cv -> new CpuDemand(0.01, 5, 0.02, cv, 0.05, 1, new Slo("100ms", 95.0));

    assertThat(withSpread.apply(0.3).resembles(withSpread.apply(0.2))).isTrue();
    assertThat(withSpread.apply(1.5).resembles(withSpread.apply(0.2))).isFalse();
  }

  @Test
  void aWaitWhoseTailPassesTheSloLeavesNoLimitThatHoldsIt() {
    assertThat(advise(0.005, 1, 0.1048, 0.954, 1, "200ms").message())
        .contains("too slow even with a whole core");
  }

  @Test
  void saysWhenThePromiseNeedsWaitsToOverlap() {
    assertThat(advise(0.02, 8, 0.07, 1, "150ms").message()).contains("while one waits");
    assertThat(advise(0.02, 8, 0.021, 1, "150ms").message()).endsWith("on each pod.");
  }

  @Test
  void blamesTheCountWhenOnlyTheLoadIsTooHigh() {
    CpuStatus advice = advise(0.05, 19, 0.05, 1, "100ms");

    assertThat(advice.limitBreaksSlo()).isFalse();
    assertThat(advice.message()).contains("more pods would");
  }

  @Test
  void blamesNeitherForASlowFunction() {
    assertThat(advise(0.01, 1, 0.5, 0.5, "200ms").message())
        .contains("too slow even with a whole core");
  }

  @Test
  void saysWhenSeveralThreadsAreBusy() {
    assertThat(List.of(advise(0.08, 1, 0.02, 1, "1s"), advise(0.02, 100, 0.02, 1, "1s")))
        .allMatch(
            advice ->
                advice.recommendedLimit() == null && advice.message().contains("does not apply"));
  }

  @Test
  void seesSeveralThreadsUnderALimitThatSeldomThrottlesThem() {
    CpuStatus advice = advise(0.04, 2, 0.012, 0.8, "1s");

    assertThat(advice.recommendedLimit()).isNull();
    assertThat(advice.message()).contains("does not apply");
  }

  @Test
  void rulesOutEveryLimitOnlyForOneThreadWhenThrottlingCouldHideOthers() {
    // Four threads on four cores would end these 200 ms in 50.
    assertThat(advise(0.2, 0.5, 0.9, 0.2, "100ms").message())
        .contains("too slow even with a whole core", "assumes one busy thread");
    assertThat(advise(0.2, 0.5, 0.2, 1, "100ms").message())
        .contains("too slow even with a whole core")
        .doesNotContain("assumes");
  }

  @Test
  void throttlingNearTheQuotaIsNotTakenForTimeSpentWaiting() {
    CpuStatus advice = advise(0.01, 18, 0.05, 0.2, "45ms");

    assertThat(new Quantity(advice.recommendedLimit())).isGreaterThan(new Quantity("200m"));
    assertThat(advice.message()).contains("assumes one busy thread");
  }
}
