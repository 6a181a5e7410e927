package dev.sojourn.crds;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** With SOJOURN_REFRESH set, rewrites the files that derive from the API types. */
class GeneratedFilesTest {
  private static final List<Class<? extends HasMetadata>> KINDS =
      List.of(FunctionService.class, CapacityPool.class, SpotJob.class);

  /** Client-side apply keeps a copy in an annotation, and those hold 256 KiB. */
  private static final int MAX_BYTES = 64 * 1024;

  @TempDir Path scratch;

  @Test
  void theChartHoldsTheCurrentDefinitionsAndTheyAreSmall() throws IOException {
    for (var kind : KINDS) {
      String yaml = Definitions.yaml(kind, scratch);
      assertThat(yaml.length()).isLessThan(MAX_BYTES);
      assertCurrent(Path.of("../charts/sojourn/files", Definitions.fileName(kind)), yaml);
    }
  }

  @Test
  void theReferenceIsCurrent() throws IOException {
    assertCurrent(Path.of("../docs/api.md"), ApiReference.of(definitions()));
  }

  @Test
  void aNewResourceDoesNotLookHealthyToKstatus() throws IOException {
    for (JsonNode definition : definitions()) {
      assertThat(
              definition
                  .at(
                      "/spec/versions/0/schema/openAPIV3Schema/properties/status/default/observedGeneration")
                  .asInt())
          .isEqualTo(-1);
    }
  }

  @Test
  void defaultsAreTheSameWithAndWithoutAServer() throws IOException {
    JsonNode schema =
        definitions().get(0).at("/spec/versions/0/schema/openAPIV3Schema/properties/spec");
    var spec =
        Manifests.withSpec(
                "{slo: {latency: 1s}, batching: {protocol: V1}, scaling: {target: {value: 1}}}")
            .getSpec();
    var bare = Manifests.withSpec("{slo: {latency: 1s}}").getSpec();

    assertDefaults(schema, new ObjectMapper().valueToTree(spec));
    assertDefaults(schema, new ObjectMapper().valueToTree(bare));
  }

  /** The first operator refuses unknown fields, and it still leads when new CRDs are applied. */
  @Test
  void theServerAddsNoFieldThatTheFirstOperatorDoesNotKnow() throws IOException {
    JsonNode spec =
        definitions().get(0).at("/spec/versions/0/schema/openAPIV3Schema/properties/spec");

    assertThat(defaulted("", spec))
        .containsExactlyInAnyOrder(
            "batching.maxBatchSize",
            "placement",
            "placement.strategy",
            "scaling",
            "scaling.keepWarm",
            "scaling.maxReplicas",
            "scaling.minReplicas",
            "scaling.mode",
            "scaling.paused",
            "scaling.recommendOnly",
            "scaling.target.metric",
            "slo.percentile",
            "timeout",
            "workloadRef.trafficMoved",
            "zoneAffinity");
  }

  private static List<String> defaulted(String prefix, JsonNode schema) {
    List<String> paths = new ArrayList<>();
    for (var field : schema.path("properties").properties()) {
      if (field.getValue().has("default")) {
        paths.add(prefix + field.getKey());
      }
      paths.addAll(defaulted(prefix + field.getKey() + ".", field.getValue()));
    }
    return paths;
  }

  private static void assertDefaults(JsonNode schema, JsonNode local) {
    for (var field : schema.path("properties").properties()) {
      JsonNode expected = field.getValue().path("default");
      JsonNode actual = local.path(field.getKey());
      if (expected.isNumber()) {
        assertThat(actual.asDouble(Double.NaN)).as(field.getKey()).isEqualTo(expected.asDouble());
      } else if (expected.isValueNode()) {
        assertThat(actual).as(field.getKey()).isEqualTo(expected);
      } else if (actual.isObject()) {
        assertDefaults(field.getValue(), actual);
      }
    }
  }

  private List<JsonNode> definitions() throws IOException {
    List<JsonNode> definitions = new ArrayList<>();
    for (var kind : KINDS) {
      definitions.add(
          new KubernetesSerialization().unmarshal(Definitions.yaml(kind, scratch), JsonNode.class));
    }
    return definitions;
  }

  private static void assertCurrent(Path file, String generated) throws IOException {
    if (System.getenv("SOJOURN_REFRESH") != null) {
      Files.createDirectories(file.getParent());
      Files.writeString(file, generated);
    }
    assertThat(file).as("refresh with: SOJOURN_REFRESH=1 mvn -pl crds test").hasContent(generated);
  }
}
