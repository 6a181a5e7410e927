package dev.sojourn.simulator.sharing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.queueing.overbooking.Demand;
import dev.sojourn.queueing.overbooking.Envelope;
import dev.sojourn.queueing.overbooking.TokenBucket;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class GreedyTenantsTest {
  @Test
  void overflowStaysUnderTheBoundAtEveryCapacity() {
    var bucket = new TokenBucket(5, 100);
    var serviceTime = Distribution.lognormal(0.5, 0.5);
    Demand demand = Demand.of(Envelope.of(bucket), serviceTime, 1.4).times(2);

    Distribution busy =
        new GreedyTenants(2, bucket, serviceTime, 1.4).inService(10_000, new SplittableRandom(1));

    assertThat(busy.mean()).isCloseTo(demand.mean(), within(1.5));
    for (int slots = 100; slots <= 140; slots++) {
      assertThat(1 - busy.cdf(slots)).isLessThanOrEqualTo(demand.overflowBound(slots));
    }
  }
}
