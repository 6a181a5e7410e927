package dev.sojourn.extender.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sojourn.extender.serving.CurrentModel;
import dev.sojourn.mlmodels.model.Features;
import dev.sojourn.mlmodels.model.Layer;
import dev.sojourn.mlmodels.model.ModelFile;
import dev.sojourn.mlmodels.model.Network;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ModelKeeperTest {
  private static final float[] NODE = new float[Features.COUNT];
  private static final String DAMAGED = "{";

  @AutoClose private final StubApiServer api = new StubApiServer();
  private CurrentModel model;
  private ModelKeeper keeper;

  @BeforeEach
  void restart() {
    model = new CurrentModel(new SimpleMeterRegistry());
    keeper = new ModelKeeper(new Storage(api.client, "system", "model", "learned"), model);
  }

  private void see(String file) {
    keeper.changed(file);
    keeper.run();
  }

  @Test
  void theLastGoodModelOutlivesRestarts() {
    see(always(0.125f));
    see(always(0.25f));
    see(DAMAGED);

    for (int i = 0; i < 2; i++) {
      restart();
      see(DAMAGED);
      keeper.run();
      assertThat(model.predict(NODE)).containsExactly(0.25f);
    }
  }

  @Test
  void aDeletedModelDoesNotComeBack() {
    see(always(0.25f));
    see(null);

    restart();
    see(DAMAGED);

    assertThat(model.predict(NODE)).isEqualTo(ModelFile.shipped().predict(NODE));
  }

  @Test
  void theCopyIsReadWhenTheApiServerIsBack() {
    see(always(0.25f));
    restart();
    api.failing = path -> true;
    assertThatThrownBy(() -> see(DAMAGED)).isInstanceOf(KubernetesClientException.class);

    api.failing = path -> false;
    keeper.run();

    assertThat(model.predict(NODE)).containsExactly(0.25f);
  }

  @Test
  void nothingIsWrittenWhileNothingChanges() {
    keeper.run();
    assertThat(api.objects).isEmpty();

    see(always(0.25f));
    api.objects.clear();
    keeper.run();
    assertThat(api.objects).isEmpty();
  }

  private static String always(float speed) {
    return ModelFile.format(
        new Network(
            NODE, NODE, List.of(new Layer(new float[Features.COUNT][1], new float[] {speed}))));
  }
}
