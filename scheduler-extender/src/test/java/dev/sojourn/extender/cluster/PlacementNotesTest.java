package dev.sojourn.extender.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sojourn.extender.placement.FunctionPod;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlacementNotesTest {
  private static final String PODS = "/api/v1/namespaces/shop/pods/";

  @AutoClose private final StubApiServer api = new StubApiServer();
  private final PlacementNotes notes = new PlacementNotes(api.client);

  @ParameterizedTest
  @CsvSource({"a, b", "b, a"})
  void aPodThatCannotBeWrittenHoldsUpNoOtherAndLosesNothing(String broken, String sound) {
    for (String name : List.of(broken, sound)) {
      api.objects.put(PODS + name, "{\"metadata\":{\"name\":\"" + name + "\"}}");
      notes.ranked(
          new FunctionPod(name, "shop", name, "shop/cart", "", "node", false, 0, 0, null),
          "it won");
    }
    api.failing = path -> path.equals(PODS + broken);

    assertThatThrownBy(() -> notes.flush(0)).isInstanceOf(KubernetesClientException.class);
    assertThatThrownBy(() -> notes.flush(5)).isInstanceOf(KubernetesClientException.class);
    assertThat(api.objects.get(PODS + sound)).contains("it won");

    api.failing = path -> false;
    notes.flush(10);
    assertThat(api.objects.get(PODS + broken)).contains("it won");
  }
}
