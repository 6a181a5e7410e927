package dev.sojourn.operator.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.SpotJob;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.CustomResource;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A folder under {@code src/test/resources/cases}. Its {@code in-*.yaml} files are put on a
 * cluster, and its {@code out-KIND-NAME.yaml} files are all the objects that the operator makes or
 * changes. After a change that was meant, {@code SOJOURN_REFRESH=1} rewrites the latter.
 */
public record Case(Path folder) {
  private static final KubernetesSerialization YAML = new KubernetesSerialization();

  static {
    List.of(FunctionService.class, CapacityPool.class, SpotJob.class)
        .forEach(YAML::registerKubernetesResource);
  }

  public static List<Case> under(String group) throws IOException {
    try (Stream<Path> folders = Files.list(Path.of("src/test/resources/cases", group))) {
      return folders.sorted().map(Case::new).toList();
    }
  }

  public List<HasMetadata> inputs() throws IOException {
    List<HasMetadata> inputs = new ArrayList<>();
    for (Path file : files("in-")) {
      inputs.add(YAML.unmarshal(Files.readString(file)));
    }
    return inputs;
  }

  public void assertOutputs(Collection<? extends HasMetadata> objects) throws IOException {
    Map<Path, String> actual = new TreeMap<>();
    for (HasMetadata object : objects) {
      String name = "out-" + object.getKind() + "-" + object.getMetadata().getName() + ".yaml";
      actual.put(folder.resolve(name), text(object));
    }
    if (System.getenv("SOJOURN_REFRESH") != null) {
      for (Path stale : files("out-")) {
        Files.delete(stale);
      }
      for (var output : actual.entrySet()) {
        Files.writeString(output.getKey(), output.getValue());
      }
    }
    assertThat(actual.keySet()).containsExactlyElementsOf(files("out-"));
    actual.forEach(
        (file, text) -> assertThat(text).as("%s", file).isEqualTo(contentOf(file.toFile(), UTF_8)));
  }

  @Override
  public String toString() {
    return String.valueOf(folder.getFileName());
  }

  /** Without what the server adds, a resource's own spec, and the autoscaler's figures. */
  private static String text(HasMetadata object) {
    ObjectNode tree = YAML.convertValue(object, ObjectNode.class);
    tree.withObjectProperty("metadata")
        .remove(List.of("uid", "resourceVersion", "creationTimestamp"));
    if (object instanceof CustomResource<?, ?>) {
      tree.remove("spec");
      tree.withObjectProperty("status").remove("decision");
    }
    return YAML.asYaml(sorted(tree)).replaceFirst("---\n", "");
  }

  /** The order of a map's keys may differ from one JVM to the next. */
  private static JsonNode sorted(JsonNode node) {
    if (node instanceof ObjectNode object) {
      Map<String, JsonNode> fields = new TreeMap<>();
      object.forEachEntry((key, value) -> fields.put(key, sorted(value)));
      return object.objectNode().setAll(fields);
    }
    return node instanceof ArrayNode array
        ? array.arrayNode().addAll(array.valueStream().map(Case::sorted).toList())
        : node;
  }

  private List<Path> files(String prefix) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> file.getFileName().toString().startsWith(prefix))
          .sorted()
          .toList();
    }
  }
}
