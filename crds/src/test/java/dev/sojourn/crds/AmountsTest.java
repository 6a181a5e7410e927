package dev.sojourn.crds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AmountsTest {
  @Test
  void aPodRequestsWhatTheSchedulerReserves() {
    PodSpec pod =
        new KubernetesSerialization()
            .unmarshal(
                """
                initContainers:
                  - {restartPolicy: Always, resources: {requests: {cpu: 100m, memory: 1Ki}}}
                  - {resources: {requests: {cpu: 2}}}
                containers:
                  - {resources: {requests: {cpu: 0.5}, limits: {cpu: 4, memory: 2Ki}}}
                  - {name: bare}
                overhead: {cpu: 10m}
                """,
                PodSpec.class);

    assertThat(Amounts.requestedBy(pod)).isEqualTo(new Amounts(2110, 3072));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lots", "-1", "1e999999999", "4 Gi", "4GB", "1.2.3"})
  void aMistypedQuantityIsNamed(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Amounts.of(Map.of("memory", new Quantity(text))))
        .withMessageContaining("memory '" + text + "'");
  }
}
