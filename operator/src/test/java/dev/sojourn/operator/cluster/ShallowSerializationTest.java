package dev.sojourn.operator.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sojourn.crds.FunctionService;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import org.junit.jupiter.api.Test;

class ShallowSerializationTest {
  private final KubernetesSerialization json = new ShallowSerialization();

  /** Reads and copies it, as the watch and each pass do. */
  private JsonNode template(String fields) {
    return json.clone(
            json.unmarshal(
                "{\"spec\":{\"template\":{" + fields + ",\"last\":1}}}", FunctionService.class))
        .getSpec()
        .template();
  }

  @Test
  void readsPastATemplateThatIsNestedTooDeep() {
    assertThat(template("\"a\":" + "[{\"b\":".repeat(4000) + "1" + "}]".repeat(4000)).fieldNames())
        .toIterable()
        .containsExactly("a", "last");
  }

  @Test
  void readsAFunctionWithFieldsOfALaterRelease() {
    String function = "{\"spec\":{\"later\":1,\"timeout\":\"5s\"},\"status\":{\"later\":1}}";

    assertThat(json.unmarshal(function, FunctionService.class).getSpec().timeout()).isEqualTo("5s");
  }

  @Test
  void readsAHugeKey() {
    assertThat(template("\"" + "k".repeat(60_000) + "\":1")).hasSize(2);
  }

  @Test
  void leavesBracketsInTextAlone() {
    String brackets = "[".repeat(200);

    assertThat(template("\"a\":\"\\\\\",\"b\":\"\\\"" + brackets + "\"").path("b").asText())
        .isEqualTo("\"" + brackets);
  }
}
