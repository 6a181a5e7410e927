package dev.sojourn.crds;

import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads FunctionServices for tests. */
final class Manifests {
  static final Path RESOURCES = Path.of("src/test/resources");

  private Manifests() {}

  static FunctionService read(Path file) throws IOException {
    return new KubernetesSerialization().unmarshal(Files.readString(file), FunctionService.class);
  }

  static FunctionService withSpec(String spec) {
    return new KubernetesSerialization()
        .unmarshal("metadata: {name: example}\nspec: " + spec, FunctionService.class);
  }
}
