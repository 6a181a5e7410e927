package dev.sojourn.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.luaj.vm2.Globals;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.lib.jse.JsePlatform;
import org.yaml.snakeyaml.Yaml;

/** Runs the shipped Lua as Argo CD does: the resource in, a health status out. */
class ArgoCdHealthTest {
  /** The spec is at generation 2. A condition is its type, status and reason; its message too. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          FunctionService | 1 | Ready True Serving                                    | Progressing | Waiting for
          FunctionService | 2 | Ready False RollingOut, Reconciling True RollingOut   | Progressing | RollingOut
          FunctionService | 2 | Ready True ScaledToZero                               | Healthy     | ScaledToZero
          FunctionService | 2 | Ready False NameTaken, Stalled True NameTaken         | Degraded    | NameTaken
          FunctionService | 2 | Ready True Serving, ScalingActive False Paused        | Suspended   | Paused
          FunctionService | 2 | Ready True Serving, ScalingActive False RecommendOnly | Healthy     | Serving
          FunctionService | 2 | Ready False RollingOut, ScalingActive False Paused    | Progressing | RollingOut
          FunctionService | 2 | Stalled True PodsFailing, ScalingActive False Paused  | Degraded    | PodsFailing
          FunctionService | 2 | Ready True RolloutHeld                                | Suspended   | RolloutHeld
          FunctionService | 2 | Ready False RolloutRefused, Stalled True RolloutRefused | Degraded  | RolloutRefused
          CapacityPool    | 2 | Ready True Open                                       | Healthy     | Open
          CapacityPool    | 2 | Ready False NoCapacity, Stalled True NoCapacity       | Degraded    | NoCapacity
          SpotJob         | 2 | Ready False Waiting, Reconciling True Waiting         | Progressing | Waiting
          SpotJob         | 2 | Ready True Running                                    | Healthy     | Running
          SpotJob         | 1 | Ready True Complete, Complete True Complete           | Healthy     | Complete
          SpotJob         | 1 | Stalled True TasksFailed, Failed True TasksFailed     | Degraded    | TasksFailed
          """)
  void healthFollowsTheConditions(
      String kind, int generation, String conditions, String expected, String message)
      throws IOException {
    List<String> list =
        Stream.of(conditions.split(", ", -1))
            .map(condition -> (Object[]) condition.split(" ", -1))
            .map("{type: %s, status: '%s', reason: %s, message: %<s}"::formatted)
            .toList();

    LuaValue health =
        health(kind, "{observedGeneration: %d, conditions: %s}".formatted(generation, list));

    assertThat(health.get("status").tojstring()).isEqualTo(expected);
    assertThat(health.get("message").tojstring()).startsWith(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"null", "{observedGeneration: -1}", "{observedGeneration: 2}"})
  void aResourceWithoutConditionsIsProgressing(String status) throws IOException {
    assertThat(health("FunctionService", status).get("status").tojstring())
        .isEqualTo("Progressing");
  }

  private static LuaValue health(String kind, String status) throws IOException {
    Map<String, Map<String, String>> patch =
        new Yaml().load(Files.readString(Path.of("../examples/gitops/argocd-health.yaml")));
    String script = patch.get("data").get("resource.customizations.health.sojourn.dev_" + kind);
    Globals lua = JsePlatform.standardGlobals();
    lua.set("obj", toLua(new Yaml().load("{metadata: {generation: 2}, status: " + status + "}")));
    return lua.load(script).call();
  }

  private static LuaValue toLua(Object value) {
    if (value instanceof List<?> items) {
      return LuaValue.listOf(items.stream().map(ArgoCdHealthTest::toLua).toArray(LuaValue[]::new));
    }
    if (value instanceof Map<?, ?> fields) {
      var table = new LuaTable();
      fields.forEach((key, field) -> table.set(toLua(key), toLua(field)));
      return table;
    }
    if (value instanceof Integer number) {
      return LuaValue.valueOf(number.intValue());
    }
    return value == null ? LuaValue.NIL : LuaValue.valueOf(value.toString());
  }
}
