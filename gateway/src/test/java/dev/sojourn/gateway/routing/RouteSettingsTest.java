package dev.sojourn.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.dispatch.QueueOrder;
import org.junit.jupiter.api.Test;

class RouteSettingsTest {
  @Test
  void theOrderIsByDeadlineUnlessTheRouteSaysFifo() {
    assertThat(RouteSettings.of(Rig.route("'concurrency':1")).queueOrder())
        .isEqualTo(QueueOrder.DEADLINE);
    assertThat(RouteSettings.of(Rig.route("'queueOrder':'Fifo'")).queueOrder())
        .isEqualTo(QueueOrder.FIFO);
  }
}
