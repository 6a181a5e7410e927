package dev.sojourn.dispatch.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class BatchSizeTest {
  @Test
  void theOptimiserBacksOffByAFifthAndClimbsByOne() {
    BatchSizeOptimizer optimizer = new BatchSizeOptimizer(new BatchSettings(50, 0.95), 0);
    optimizer.add(50, 50, 3, 5);
    assertThat(optimizer.limit()).as("after slow answers").isEqualTo(40);
    optimizer.add(39, 39, 0, 10);
    assertThat(optimizer.limit()).as("after unfilled batches").isEqualTo(32);
    optimizer.add(32, 32, 1, 12);
    optimizer.add(32, 32, 1, 15);
    assertThat(optimizer.limit()).isEqualTo(33);
  }

  @Test
  void latenciesExtendToUnseenSizesAndAreForgottenAfterAMinute() {
    BatchLatencies latencies = new BatchLatencies(0.95);
    latencies.add(1, 0.1, 0.1, 0);
    latencies.add(4, 0.4, 0.4, 1);
    assertThat(latencies.latency(10)).isCloseTo(1, within(1e-9));
    latencies.add(1, 0.05, 0.05, 62);
    assertThat(latencies.latency(10)).isCloseTo(0.05, within(1e-9));
  }
}
