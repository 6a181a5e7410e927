package dev.sojourn.operator.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.LabelSelector;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import org.junit.jupiter.api.Test;

class SelectorsTest {
  @Test
  void writesEachKindOfRequirement() {
    LabelSelector selector =
        new KubernetesSerialization()
            .unmarshal(
                """
                matchLabels: {b: "2", a: "1"}
                matchExpressions:
                  - {key: c, operator: In, values: [x, z]}
                  - {key: d, operator: NotIn, values: [x]}
                  - {key: e, operator: Exists}
                  - {key: f, operator: DoesNotExist}
                """,
                LabelSelector.class);

    assertThat(Selectors.text(selector)).isEqualTo("a=1,b=2,c in (x,z),d notin (x),e,!f");
  }
}
