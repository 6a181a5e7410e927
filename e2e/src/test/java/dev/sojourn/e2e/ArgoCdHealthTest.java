package dev.sojourn.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.luaj.vm2.Globals;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.lib.jse.JsePlatform;

/** Runs the shipped Lua as Argo CD does: the resource in, a health status out. */
class ArgoCdHealthTest {
  private static final YAMLMapper YAML = new YAMLMapper();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          null                                                                       | Progressing
          {observedGeneration: -1}                                                   | Progressing
          {observedGeneration: 2}                                                    | Progressing
          {observedGeneration: 1, conditions: [{type: Ready, status: 'True'}]}       | Progressing
          {observedGeneration: 2, conditions: [{type: Ready, status: 'False'}]}      | Progressing
          {observedGeneration: 2, conditions: [{type: Ready, status: 'True'}]}       | Healthy
          {observedGeneration: 2, conditions: [{type: Stalled, status: 'True'}]}     | Degraded
          """)
  void healthFollowsTheConditionsOfTheCurrentGeneration(String status, String health)
      throws IOException {
    JsonNode patch = YAML.readTree(Path.of("../examples/gitops/argocd-health.yaml").toFile());
    String script =
        patch.at("/data/resource.customizations.health.sojourn.dev_FunctionService").asText();
    Globals lua = JsePlatform.standardGlobals();
    lua.set("obj", toLua(YAML.readTree("{metadata: {generation: 2}, status: " + status + "}")));

    assertThat(lua.load(script).call().get("status").tojstring()).isEqualTo(health);
  }

  private static LuaValue toLua(JsonNode node) {
    if (node.isNull()) {
      return LuaValue.NIL;
    }
    if (node.isValueNode()) {
      return node.isNumber() ? LuaValue.valueOf(node.asInt()) : LuaValue.valueOf(node.asText());
    }
    var table = new LuaTable();
    if (node.isArray()) {
      node.forEach(item -> table.insert(0, toLua(item)));
    }
    node.forEachEntry((key, value) -> table.set(key, toLua(value)));
    return table;
  }
}
