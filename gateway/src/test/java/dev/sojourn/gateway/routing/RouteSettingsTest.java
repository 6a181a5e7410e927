package dev.sojourn.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.dispatch.QueueOrder;
import dev.sojourn.dispatch.pods.Split;
import org.junit.jupiter.api.Test;

class RouteSettingsTest {
  @Test
  void requestsAreSplitOnlyIfTheRouteSaysHow() {
    assertThat(RouteSettings.of(Rig.route("'concurrency':1")).split()).isEqualTo(Split.NONE);
    assertThat(
            RouteSettings.of(Rig.route("'split':{'stable':'a','candidate':'b','percent':5}"))
                .split())
        .isEqualTo(new Split("a", "b", 5));
  }

  @Test
  void theOrderIsByDeadlineUnlessTheRouteSaysFifo() {
    assertThat(RouteSettings.of(Rig.route("'concurrency':1")).queueOrder())
        .isEqualTo(QueueOrder.DEADLINE);
    assertThat(RouteSettings.of(Rig.route("'queueOrder':'Fifo'")).queueOrder())
        .isEqualTo(QueueOrder.FIFO);
  }
}
