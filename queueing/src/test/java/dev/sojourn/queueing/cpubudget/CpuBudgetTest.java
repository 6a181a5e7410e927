package dev.sojourn.queueing.cpubudget;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sojourn.queueing.distribution.Distribution;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;

class CpuBudgetTest {
  private static final Distribution ONE = Distribution.fixed(1);

  private static CpuBudget slotted(double rate, Distribution cpuTime, double period, double slot) {
    return new CpuBudget(rate, cpuTime, period, Server.DEFERRABLE, slot);
  }

  @ParameterizedTest
  @CsvSource({"3, 1, 3, 8", "0, 3, 0, 2", "0, 0, 4, 3", "1, 3, 4, 3"})
  void responseTimeOfOneRequest(int backlog, int budgetLeft, int slot, int expected) {
    var server = new SlottedServer(3, 5, SlotWork.bernoulli(0.2, new double[] {0, 0, 1}));

    assertThat(server.responseTime(backlog + 2, budgetLeft, slot)).isEqualTo(expected);
  }

  @Test
  void backlogAtTheStartOfAPeriod() {
    var server = new SlottedServer(3, 5, SlotWork.bernoulli(0.2, new double[] {0, 0, 1}));

    assertThat(Arrays.copyOf(server.backlogAtPeriodStart(), 4))
        .containsExactly(new double[] {0.545786, 0.210398, 0.088214, 0.065025}, within(1e-6));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "base case, 0.4, 1, 1.2, 2, 0.05, 2.5324, 1.8, 5.25, 10.15, 1, 0.36495, 3, 0.71634",
    "larger budget, 0.4, 1, 1.6, 2, 0.05, 1.5327, 1, 2.7, 4.9, 1, 0.54126, 3, 0.93088",
    "whole core, 0.4, 1, 2, 2, 0.05, 1.3167, 1, 2, 3.4, 1, 0.61224, 2, 0.90458",
    "container, 0.03, 10, 50, 100, 1, 14.3672, 10, 22, 68, 10, 0.67240, 50, 0.97581",
    "one-slot jobs, 0.3, 1, 2, 5, 1, 2.2258, 1, 5, 12, 1, 0.65039, 5, 0.90938"
  })
  void matchesThePapersAlgorithm(ArgumentsAccessor row) {
    double period = row.getDouble(4);
    Distribution law =
        slotted(row.getDouble(1), Distribution.fixed(row.getDouble(2)), period, row.getDouble(5))
            .responseTime(row.getDouble(3) / period);

    assertThat(law.mean()).isCloseTo(row.getDouble(6), withinPercentage(0.01));
    assertThat(List.of(law.quantile(0.5), law.quantile(0.9), law.quantile(0.99)))
        .containsExactly(row.getDouble(7), row.getDouble(8), row.getDouble(9));
    assertThat(law.cdf(row.getDouble(10))).isCloseTo(row.getDouble(11), within(1e-5));
    assertThat(law.cdf(row.getDouble(12))).isCloseTo(row.getDouble(13), within(1e-5));
  }

  @Test
  void aHistogramHasAMuchLongerTailThanItsMean() {
    var histogram = Distribution.discrete(new double[] {5, 55}, new double[] {0.9, 0.1});

    Distribution law = slotted(0.04, histogram, 100, 1).responseTime(0.6);

    assertThat(law.mean()).isCloseTo(48.6856, withinPercentage(0.01));
    assertThat(List.of(law.quantile(0.5), law.quantile(0.9), law.quantile(0.99)))
        .containsExactly(9.0, 140.0, 322.0);
    assertThat(law.cdf(50)).isCloseTo(0.65693, within(1e-5));
    assertThat(law.cdf(200)).isCloseTo(0.95352, within(1e-5));
  }

  @Test
  void findsThePapersLeastBudget() {
    CpuBudget model = slotted(0.4, ONE, 4, 0.05);

    assertThat(model.leastMillicores(List.of(new LatencyGoal(3, 0.9)))).hasValue(700);
    assertThat(model.responseTime(0.7).cdf(3)).isCloseTo(0.90080, within(1e-5));
    assertThat(model.responseTime(0.6875).cdf(3)).isCloseTo(0.89168, within(1e-5));
  }

  @Test
  void poissonArrivalsNeedMoreThanThePapersBudget() {
    assertThat(
            new CpuBudget(0.4, ONE, 4)
                .leastMillicores(List.of(new LatencyGoal(3, 0.9)))
                .orElseThrow())
        .isBetween(701, 720);
  }

  @Test
  void noLimitMeetsAGoalBelowTheCpuTime() {
    assertThat(new CpuBudget(0.4, ONE, 4).leastMillicores(List.of(new LatencyGoal(0.9, 0.5))))
        .isEmpty();
  }

  /** A simulation needs the first limit; the model may ask for more, up to the second. */
  @ParameterizedTest
  @CsvSource({"100, 0.0001, 0.0005, 13, 20", "1, 0.01, 0.01, 100, 101"})
  void aGoalWithinASlotOfTheCpuTimeNeedsNoMoreThanALimitThatSeldomThrottles(
      double rate, double cpuTime, double latency, int least, int most) {
    var model = new CpuBudget(rate, Distribution.fixed(cpuTime), 0.1);

    assertThat(model.leastMillicores(List.of(new LatencyGoal(latency, 0.9))).orElseThrow())
        .isBetween(least, most);
  }

  @ParameterizedTest
  @CsvSource({"0.999", "0.9", "0.7"})
  void requestsMuchShorterThanASlotKeepTheirOwnTime(double limit) {
    var model = new CpuBudget(3000, Distribution.fixed(0.0001), 0.1);

    assertThat(model.responseTime(limit).quantile(0.5)).isCloseTo(0.0001, withinPercentage(5));
  }

  @Test
  void refusesALoadThatFillsTheLimit() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> slotted(0.6, ONE, 2, 0.05).responseTime(0.6))
        .withMessage("unstable: the requests need 600m of CPU, and one thread gets 600m");
  }

  @ParameterizedTest
  @CsvSource({
    "DEFERRABLE, 30, 0.01, 0, 0.5",
    "DEFERRABLE, 14, 0.01, 0.5, 0.237",
    "DEFERRABLE, 400, 0.001, 1, 0.5",
    "DEFERRABLE, 0.3, 1, 0.5, 0.61",
    "DEFERRABLE, 0.01, 5, 0, 0.1",
    "DEFERRABLE, 1, 0.01, 0, 0.02",
    "DEFERRABLE, 50, 0.01, 1, 1",
    "DEFERRABLE, 3, 0.01, 2, 0.1",
    "PERIODIC, 30, 0.01, 0.5, 0.5"
  })
  void agreesWithAContinuousSimulation(
      Server server, double rate, double mean, double cv, double limit) {
    var model = new CpuBudget(rate, Distribution.lognormal(mean, cv), 0.1, server, 0);
    Distribution simulated = simulate(model, limit);

    Distribution law = model.responseTime(limit);

    assertThat(law.mean()).isCloseTo(simulated.mean(), withinPercentage(4));
    assertThat(law.quantile(0.9)).isCloseTo(simulated.quantile(0.9), withinPercentage(5));
    assertThat(law.quantile(0.99)).isCloseTo(simulated.quantile(0.99), withinPercentage(5));
  }

  private static Distribution simulate(CpuBudget model, double limit) {
    var random = new SplittableRandom(1);
    double quota = limit * model.period();
    double closed = model.server() == Server.PERIODIC ? model.period() - quota : 0;
    // Latencies within a period move together, so a high rate needs more of them.
    double[] times = new double[(int) Math.max(300_000, 5000 * model.rate())];
    double arrival = 0;
    double now = 0;
    long period = 0;
    double left = quota;
    for (int i = 0; i < times.length; i++) {
      arrival += random.nextExponential() / model.rate();
      if ((long) (arrival / model.period()) > period) {
        period = (long) (arrival / model.period());
        left = quota;
      }
      now = Math.max(now, arrival);
      double work = model.cpuTime().sample(random);
      while (true) {
        now = Math.max(now, period * model.period() + closed);
        double run = Math.min(work, Math.min(left, (period + 1) * model.period() - now));
        now += run;
        left -= run;
        work -= run;
        if (work < 1e-9) {
          break;
        }
        period++;
        left = quota;
      }
      times[i] = now - arrival;
    }
    return Distribution.empirical(times);
  }
}
