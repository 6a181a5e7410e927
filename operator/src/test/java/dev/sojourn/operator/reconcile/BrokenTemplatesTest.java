package dev.sojourn.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.PoolClaim;
import dev.sojourn.operator.cluster.Samples;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The API server stores any template, so any field may hold anything. */
class BrokenTemplatesTest {
  private static final KubernetesSerialization YAML = new KubernetesSerialization();
  private static final String TEMPLATE =
      """
      template: {metadata: {labels: {a: b}, annotations: {a: b}}, spec: {
        terminationGracePeriodSeconds: 1, nodeSelector: {a: b}, overhead: {cpu: 1},
        initContainers: [{name: init, resources: {limits: {memory: 1Gi}}}],
        containers: [{name: app, env: [{name: A}], ports: [{name: http, containerPort: 80}],
          resources: {requests: {cpu: 1}}, readinessProbe: {tcpSocket: {port: 80}},
          lifecycle: {postStart: {sleep: {seconds: 1}}}}]}}""";

  @ParameterizedTest
  @ValueSource(strings = {"null", "''", "text", "99999999999", "[]", "[null]", "{}", "{a: null}"})
  void aPassEndsInAStatusWhicheverFieldHolds(String yaml) {
    JsonNode value = YAML.unmarshal("value: " + yaml, JsonNode.class).get("value");
    FunctionService function = Samples.function("app", 1, TEMPLATE);

    spoilEachField(function.getSpec().template(), value, function);
  }

  private static void spoilEachField(JsonNode node, JsonNode value, FunctionService function) {
    if (node instanceof ObjectNode object) {
      for (var field : object.deepCopy().properties()) {
        object.set(field.getKey(), value);
        assertEndsInAStatus(function);
        object.set(field.getKey(), field.getValue());
      }
    }
    node.forEach(child -> spoilEachField(child, value, function));
  }

  private static void assertEndsInAStatus(FunctionService function) {
    var rig = new SyncRig();
    assertThat(rig.pass(function))
        .as("%s", function.getSpec().template())
        .contains("status shop/app");

    // The pools' one thread reads each applicant's template too, and expects only this failure.
    assertThat(catchThrowable(() -> PoolClaim.of(function.getSpec())))
        .as("%s", function.getSpec().template())
        .matches(failure -> failure == null || failure instanceof IllegalArgumentException);
  }
}
