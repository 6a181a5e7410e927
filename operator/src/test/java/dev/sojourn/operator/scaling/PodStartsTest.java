package dev.sojourn.operator.scaling;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.Names;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.Samples;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PodStartsTest {
  private final List<String> starts = new ArrayList<>();
  private double now;
  private final PodStarts timer =
      new PodStarts(
          () -> now, (pod, seconds) -> starts.add(Cache.functionKey(pod) + " " + seconds));
  private final Pod ready =
      Samples.readyPod("a", Map.of(Names.FUNCTION_LABEL, "app"), "10.0.0.1")
          .edit()
          .editMetadata()
          .withUid("1")
          .endMetadata()
          .build();

  @Test
  void timesAPodOnceAndNotItsRecoveries() {
    timer.changed(ready.edit().withStatus(null).build(), false);
    now = 2.5;
    timer.changed(ready, false);
    timer.changed(ready.edit().editStatus().withConditions(List.of()).endStatus().build(), false);
    timer.changed(ready, false);

    assertThat(starts).containsExactly("shop/app 2.5");
  }
}
