package dev.sojourn.extender.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.extender.placement.Placer;
import dev.sojourn.mlmodels.model.ModelFile;
import io.fabric8.kubernetes.api.model.PodBuilder;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FunctionPodsTest {
  @AutoClose private final StubApiServer api = new StubApiServer();
  private final Placer placer = new Placer(ModelFile.shipped(), function -> Optional.empty());

  @ParameterizedTest
  @CsvSource({"Pending, 1", "Running, 1", "Failed, 0", "Succeeded, 0"})
  void aPodCountsOnItsNodeUntilItHasEnded(String phase, int counted) {
    new FunctionPods(placer, new PlacementNotes(api.client), "sojourn", () -> 0)
        .changed(
            new PodBuilder()
                .withNewMetadata()
                .withUid("1")
                .withNamespace("shop")
                .withName("a")
                .endMetadata()
                .withNewSpec()
                .withNodeName("node")
                .endSpec()
                .withNewStatus()
                .withPhase(phase)
                .endStatus()
                .build());

    assertThat(placer.podsOn("node")).hasSize(counted);
  }
}
