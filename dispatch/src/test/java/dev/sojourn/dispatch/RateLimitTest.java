package dev.sojourn.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.dispatch.limits.Allowance;
import dev.sojourn.dispatch.limits.TokenBucket;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Refusal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RateLimitTest {
  private static final TokenBucket PEAK = new TokenBucket(10, 2);
  private static final TokenBucket SUSTAINED = new TokenBucket(1, 5);

  private static DispatchSettings limitedTo(TokenBucket... buckets) {
    return DispatchSettings.defaults().withRateLimits(List.of(buckets));
  }

  @Test
  void aFloodPassesTheLesserOfTwoEnvelopes() {
    Host host = new Host(limitedTo(PEAK, SUSTAINED), "p");
    for (int i = 0; i <= 10_000; i++) {
      double now = i / 1000.0;
      host.arrive("r" + i, now);
      assertThat(host.sent)
          .hasSizeLessThanOrEqualTo((int) (Math.min(2 + 10 * now, 5 + now) + 1e-6));
    }
    assertThat(host.sent).hasSize(15);
  }

  @Test
  void aCallerAtExactlyTheRateIsNeverRefused() {
    Host host = new Host(limitedTo(new TokenBucket(10, 1)), "p");
    for (int i = 0; i < 1000; i++) {
      host.arrive("r" + i, 1e5 + i * 0.1);
    }
    assertThat(host.refused).isEmpty();
  }

  @Test
  void theAllowanceIsThatOfTheBucketWithTheLongestWait() {
    TokenBucket slow = new TokenBucket(0.5, 2);
    Host host = new Host(limitedTo(PEAK, slow), "p");
    host.arrive("a", 0);
    assertThat(host.dispatcher.allowance(0).remaining()).isEqualTo(1);
    host.arrive("b", 0);
    assertThat(host.dispatcher.allowance(0)).isEqualTo(new Allowance(slow, 0, 2));
  }

  @Test
  void refusedRequestsAreNeitherLoadNorMisses() {
    Host host = new Host(limitedTo(PEAK), "p");
    List.of("a", "b", "c").forEach(request -> host.arrive(request, 0));
    LoadReport report = host.dispatcher.report(1);
    assertThat(report.arrivals().count()).isEqualTo(2);
    assertThat(report.outcomes().sloMisses()).isZero();
    assertThat(report.outcomes().refused()).isEqualTo(Map.of(Refusal.RATE_LIMITED, 1L));
  }

  @Test
  void aChangeOfSettingsGrantsNoNewBurst() {
    Host host = new Host(limitedTo(PEAK), "p");
    List.of("a", "b").forEach(request -> host.arrive(request, 0));
    host.dispatcher.configure(limitedTo(new TokenBucket(20, 2)), 0);
    host.arrive("c", 0);
    host.arrive("d", 0.05);
    assertThat(host.refused).containsOnlyKeys("c");
  }
}
