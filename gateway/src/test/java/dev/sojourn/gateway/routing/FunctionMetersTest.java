package dev.sojourn.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.junit.jupiter.api.Test;

class FunctionMetersTest {
  private final SimpleMeterRegistry registry = new SimpleMeterRegistry();

  @Test
  void aDeletedFunctionsLateAnswerLeavesItsSuccessorsMetricsAlone() {
    var deleted = new FunctionMeters(registry, "shop/cart");
    deleted.relayed();
    deleted.close();
    var successor = new FunctionMeters(registry, "shop/cart");

    successor.answered(200);
    deleted.answered(200);
    successor.answered(200);

    assertThat(registry.getMeters()).hasSize(1);
    assertThat(registry.get("sojourn.gateway.responses").counter().count()).isEqualTo(2);
  }
}
