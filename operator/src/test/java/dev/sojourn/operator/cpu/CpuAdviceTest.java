package dev.sojourn.operator.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.CpuStatus;
import dev.sojourn.crds.Durations;
import dev.sojourn.crds.Slo;
import dev.sojourn.queueing.cpubudget.CpuBudget;
import dev.sojourn.queueing.distribution.Distribution;
import io.fabric8.kubernetes.api.model.Quantity;
import java.util.List;
import org.junit.jupiter.api.Test;

class CpuAdviceTest {
  private static CpuStatus advise(
      double cpuTime, double rate, double serviceTime, double limit, String latency) {
    return CpuAdvice.of(
        new CpuDemand(
            cpuTime, rate, serviceTime, 0, cpuTime * rate, limit, new Slo(latency, 95.0)));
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
