package dev.sojourn.extender.serving;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.mlmodels.model.Features;
import dev.sojourn.mlmodels.model.Layer;
import dev.sojourn.mlmodels.model.ModelFile;
import dev.sojourn.mlmodels.model.Network;
import dev.sojourn.runtime.Server;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import org.junit.jupiter.api.Test;

class ServingTest {
  private static final float[] NODE = new float[Features.COUNT];

  private final SimpleMeterRegistry meters = new SimpleMeterRegistry();

  @Test
  void aDamagedFileLeavesTheLastGoodModel() {
    CurrentModel model = new CurrentModel(meters);

    model.offer(ModelFile.format(always(0.25f)));
    model.offer(ModelFile.format(always(0.5f)).replace("0.5", "0.6"));

    assertThat(model.predict(NODE)).containsExactly(0.25f);
    assertThat(meters.counter("sojourn.extender.model.files", "outcome", "refused").count())
        .isOne();
    model.offer(null);
    assertThat(model.predict(NODE)).isEqualTo(ModelFile.shipped().predict(NODE));
  }

  @Test
  void theSidecarAnswersWhileItRuns() throws IOException {
    SidecarModel model;
    try (Server sidecar = SidecarModel.serve(always(0.25f), 0)) {
      model = new SidecarModel(sidecar.port(), 60_000, always(0.5f), meters);
      assertThat(model.predict(new float[2 * Features.COUNT])).containsExactly(0.25f, 0.25f);
    }
    assertThat(model.predict(NODE)).containsExactly(0.5f);
  }

  @Test
  void aHungSidecarIsPassedOver() throws IOException {
    try (ServerSocket hung = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThat(new SidecarModel(hung.getLocalPort(), 50, always(0.5f), meters).predict(NODE))
          .containsExactly(0.5f);
      assertThat(meters.counter("sojourn.extender.sidecar.failures").count()).isOne();
    }
  }

  private static Network always(float speed) {
    return new Network(
        NODE, NODE, List.of(new Layer(new float[Features.COUNT][1], new float[] {speed})));
  }
}
