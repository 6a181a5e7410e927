package dev.sojourn.cli.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sojourn.crds.FunctionService;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ManifestsTest {
  private static final String FUNCTION =
      """
      apiVersion: sojourn.dev/v1alpha1
      kind: FunctionService
      metadata: {name: one}
      spec:
        slo: {latency: 300ms, percentile: 99.9}
        scaling: {mode: Model, maxReplicas: 5}
        template: {spec: {containers: [{name: app, image: app, args: [2024-03-01, 12:30]}]}}
      """;

  @TempDir Path folder;

  @Test
  void readsEveryFunctionOfAFileSavedOnWindows() throws IOException {
    String text =
        "---\nkind: Namespace\n---\n"
            + FUNCTION
            + "---\n"
            + FUNCTION.replace("one", "two")
            + "---\n";

    List<FunctionService> functions = read(text.replace("\n", "\r\n"), UTF_16);

    assertThat(functions).extracting(f -> f.getMetadata().getName()).containsExactly("one", "two");
    assertThat(functions.get(0).getSpec().slo().percentile()).isEqualTo(99.9);
    assertThat(functions.get(0).getSpec().podTemplate().getSpec().getContainers().get(0).getArgs())
        .containsExactly("2024-03-01", "12:30");
  }

  @Test
  void followsListsAnchorsAndMergeKeys() throws IOException {
    String text =
        "kind: List\nitems:\n- &first\n"
            + FUNCTION.indent(2)
            + "- {<<: *first, metadata: {name: two}}\n";

    FunctionService second = read(text, UTF_8).get(1);

    assertThat(second.getMetadata().getName()).isEqualTo("two");
    assertThat(second.getSpec().scaling().maxReplicas()).isEqualTo(5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          maxReplicas: 5  | maxReplica: 5          | one: spec.scaling.maxReplica: unknown field; known are
          mode: Model     | mode: Magic            | spec.scaling.mode: 'Magic' is not one of Model, Target
          maxReplicas: 5  | maxReplicas: 2.5       | spec.scaling.maxReplicas: '2.5' is not a value of the right type
          maxReplicas: 5  | maxReplicas: 0         | spec.scaling.maxReplicas: should be greater than or equal to 1
          maxReplicas: 5  | mode: Model            | line 6 is not valid YAML: found duplicate key mode
          300ms           | 300                    | spec.slo.latency
          v1alpha1        | v2                     | needs apiVersion sojourn.dev/v1alpha1
          FunctionService | Deployment             | has no FunctionService, only Deployment
          {name: one}     | &loop {labels: *loop}  | 50 levels
          """)
  void namesTheMistake(String right, String wrong, String message) {
    assertThatThrownBy(() -> read(FUNCTION.replace(right, wrong), UTF_8))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void readsJsonObjectsThatFollowEachOther() throws IOException {
    String json =
        YamlDocuments.read(Files.writeString(folder.resolve("one.yaml"), FUNCTION))
            .get(0)
            .toPrettyString();

    assertThat(read(json.replace("  ", "\t") + "\n" + json.replace("one", "two"), UTF_8))
        .extracting(f -> f.getMetadata().getName())
        .containsExactly("one", "two");
  }

  @Test
  void guessesACodePageOnlyInComments() throws IOException {
    assertThat(read("# café\n" + FUNCTION, ISO_8859_1)).hasSize(1);
    assertThatThrownBy(() -> read(FUNCTION.replace("2024-03-01", "café"), ISO_8859_1))
        .hasMessageEndingWith("line 7 is in a legacy code page; save the file as UTF-8");
  }

  @Test
  void aLegacyByteInACommentLeavesTheOtherLettersAlone() throws IOException {
    Path file =
        Files.writeString(folder.resolve("mixed.yaml"), FUNCTION.replace("2024-03-01", "café"));
    Files.writeString(file, "# é\n", ISO_8859_1, StandardOpenOption.APPEND);

    assertThat(
            Manifests.function(file)
                .getSpec()
                .podTemplate()
                .getSpec()
                .getContainers()
                .get(0)
                .getArgs())
        .startsWith("café");
  }

  @Test
  void namesANoBreakSpaceThatLooksLikeIndentation() {
    assertThatThrownBy(() -> read(FUNCTION.replace("  scaling", "\u00a0 scaling"), UTF_8))
        .hasMessageContaining("line 6 has a no-break space");
  }

  private List<FunctionService> read(String text, Charset charset) throws IOException {
    return Manifests.functions(Files.writeString(folder.resolve("function.yaml"), text, charset));
  }
}
