package dev.sojourn.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.reports.LoadReport;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The scheduler and the optimiser together, before one pod whose batches share one processor. */
class BatchingUnderLoadTest {
  private static final double STEP = 0.001;
  private static final double SLO = 0.5;

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 4})
  void onePodCarriesSixTimesItsUnbatchedCapacityAfterAQuietSpell(int concurrencyLimit) {
    // The quiet spell lets the optimiser's limit fall to its floor.
    LoadReport report = run(concurrencyLimit, 0.04, 0.001, now -> now < 150 ? 0.5 : 150);
    assertThat(report.outcomes().sloMisses()).isLessThan(report.outcomes().sloSamples() / 100);
    assertThat(report.outcomes().sloSamples()).isGreaterThan(20_000);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 4})
  void aModelThatGainsNothingFromBatchesStillMeetsItsSlo(int concurrencyLimit) {
    LoadReport report = run(concurrencyLimit, 0, 0.05, now -> 8);
    assertThat(report.outcomes().latency().quantile(0.95)).isLessThan(SLO);
  }

  private static LoadReport run(
      int limit, double callTime, double rowTime, DoubleUnaryOperator rate) {
    Host host =
        new Host(
            DispatchSettings.defaults()
                .withConcurrencyLimit(limit)
                .withSloLatency(SLO)
                .withBatching(64, 0.95),
            "p");
    Random random = new Random(1);
    Map<Ticket<String, String>, Double> workLeft = new HashMap<>();
    for (int step = 0; step < 300_000; step++) {
      double now = step * STEP;
      if (random.nextDouble() < rate.applyAsDouble(now) * STEP) {
        host.arriveRows("r" + step, 1, now);
      }
      host.dispatcher.tick(now);
      host.sent.removeIf(Ticket::ended);
      double share = STEP / host.sent.size();
      for (int i = host.sent.size() - 1; i >= 0; i--) {
        var batch = host.sent.get(i);
        double left = workLeft.getOrDefault(batch, callTime + rowTime * batch.rows) - share;
        workLeft.put(batch, left);
        if (left <= 0) {
          host.dispatcher.complete(batch, now);
        }
      }
    }
    return host.dispatcher.report(300);
  }
}
