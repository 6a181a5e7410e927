package dev.sojourn.crds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PortTableTest {
  private static Map<String, String> released() throws IOException {
    String yaml = Files.readString(Manifests.RESOURCES.resolve("ports-v1.yaml"));
    return new KubernetesSerialization().unmarshal(yaml, ConfigMap.class).getData();
  }

  @Test
  void readsAndWritesTheReleasedFormat() throws IOException {
    var table =
        new PortTable(
            Map.of(20_000, "shop/thumbnails", 32_767, "bank/scores"),
            Map.of(20_001, Instant.parse("2026-01-01T00:10:00Z")));

    assertThat(PortTable.fromData(released())).isEqualTo(table);
    assertThat(table.toData()).isEqualTo(released());
  }

  @ParameterizedTest
  @CsvSource({
    "version, 2",
    "holders, 9090 shop/app",
    "holders, shop/app 20000",
    "holders, 20000",
    "restingUntil, 20000 soon"
  })
  void refusesADamagedTable(String key, String value) throws IOException {
    Map<String, String> data = released();
    data.put(key, value);

    assertThatIllegalArgumentException().isThrownBy(() -> PortTable.fromData(data));
  }
}
