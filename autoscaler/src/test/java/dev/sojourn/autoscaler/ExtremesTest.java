package dev.sojourn.autoscaler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.reports.LoadReport;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class ExtremesTest {
  private static final int MOST_PODS = 20;

  @Property(tries = 60, seed = "1", shrinking = ShrinkingMode.OFF)
  void anyFunctionUnderAnyLoadGetsADecisionThatStatusCanHold(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    ScalingSettings settings =
        ScalingSettings.forSlo(
                anyOf(random, 0.001, 0.5, 3600), anyOf(random, 0.01, 0.5, 0.95, 0.9999))
            .withReplicas(0, MOST_PODS)
            .withKeepWarm(anyOf(random, 0, 5, 600));
    int concurrency = (int) anyOf(random, 0, 1, 4, 100_000);
    Host host = new Host(concurrency == 0 ? settings : settings.withConcurrency(concurrency));
    host.autoscaler.observePodStart(anyOf(random, 0, 2, 7200));

    for (int phase = 0; phase < 4; phase++) {
      host.serviceTime = anyOf(random, 0, 1e-5, 0.1, 8);
      double rate = anyOf(random, 0, 0.3, 30);
      for (int second = 0; second < 6; second++) {
        assertSound(host.run(rate, 2));
      }
      host.autoscaler.observe(LoadReport.idle(anyOf(random, 0, 1e-6, 1e5)), host.now);
      assertSound(host.decide());
      host.autoscaler.profile().ifPresent(p -> assertThat(p.serviceTime()).isLessThan(20));
    }
  }

  private static void assertSound(Decision decision) {
    assertThat(decision.replicas()).isBetween(0, MOST_PODS);
    assertThat(decision.concurrencyLimit()).isPositive();
    assertThat(decision.toString()).doesNotContain("NaN", "Infinity");
  }

  private static double anyOf(SplittableRandom random, double... values) {
    return values[random.nextInt(values.length)];
  }
}
