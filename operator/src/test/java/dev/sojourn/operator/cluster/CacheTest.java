package dev.sojourn.operator.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.Names;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CacheTest {
  private final Cache<Pod> cache = new Cache<>();

  private static Pod pod(String function, String version) {
    Pod pod = Samples.readyPod("a", Map.of(Names.FUNCTION_LABEL, function), "10.0.0.1");
    pod.getMetadata().setResourceVersion(version);
    return pod;
  }

  @Test
  void aLateWatchDoesNotUndoOurOwnWrite() {
    cache.put(pod("app", "8"));
    cache.written(pod("app", "10"));
    cache.put(pod("app", "9"));

    assertThat(cache.get("shop/a").orElseThrow().getMetadata().getResourceVersion())
        .isEqualTo("10");
  }

  @Test
  void aLateAnswerDoesNotBringBackADeletedObject() {
    cache.put(pod("app", "8"));
    cache.remove(pod("app", "11"));
    cache.written(pod("app", "10"));

    assertThat(cache.all()).isEmpty();
  }

  @Test
  void anObjectMovesWithItsLabel() {
    cache.put(pod("app", "1"));
    cache.put(pod("other", "2"));

    assertThat(cache.ofFunction("shop/app")).isEmpty();
    assertThat(cache.ofFunction("shop/other")).hasSize(1);
  }
}
