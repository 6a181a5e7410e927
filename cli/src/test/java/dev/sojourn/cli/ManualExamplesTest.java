package dev.sojourn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.sojourn.cli.input.Manifests;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a reader would copy from the README, the docs and the examples. */
class ManualExamplesTest {
  private static final Path ROOT = Path.of("..");

  private record Excerpt(Path page, String text) {}

  @Test
  void everyFunctionIsValid(@TempDir Path folder) throws IOException {
    List<Excerpt> functions =
        excerpts("(?s)```yaml\\n( *(?:apiVersion: sojourn.dev/|spec:).*?)\\s*```");

    assertThat(functions).hasSizeGreaterThan(5);
    for (Excerpt function : functions) {
      Path file =
          Files.writeString(
              folder.resolve("function.yaml"), completed(function.text().stripIndent()));
      assertThatCode(() -> Manifests.functions(file)).as("%s", function).doesNotThrowAnyException();
    }
  }

  @Test
  void everyExampleIsValid() throws IOException {
    assertThat(files("examples", ".yaml"))
        .filteredOn(file -> !file.startsWith(ROOT.resolve("examples/gitops")))
        .isNotEmpty()
        .allSatisfy(file -> assertThat(Manifests.functions(file)).isNotEmpty());
  }

  @Test
  void everyCommandLineParses() throws IOException {
    assertThat(excerpts("(?m)(?:^|\\| )(?:\\./)?sojourn ((?:\\\\\\n|[^#>&|\\n])+)"))
        .hasSizeGreaterThan(20)
        .allSatisfy(
            line ->
                assertThatCode(
                        () ->
                            Sojourn.commandLine()
                                .parseArgs(line.text().strip().split("[\\s\\\\]+")))
                    .doesNotThrowAnyException());
  }

  /** A page that is about one field shows only that part of the spec. */
  private static String completed(String yaml) {
    if (!yaml.startsWith("spec:")) {
      return yaml;
    }
    return "apiVersion: sojourn.dev/v1alpha1\nkind: FunctionService\nmetadata: {name: part}\n"
        + yaml
        + (yaml.contains("slo:") ? "" : "\n  slo: {latency: 1s}")
        + (yaml.contains("template:") || yaml.contains("workloadRef:")
            ? ""
            : "\n  template: {spec: {containers: [{name: app}]}}");
  }

  private static List<Excerpt> excerpts(String pattern) throws IOException {
    List<Path> pages = new ArrayList<>(files("docs", ".md"));
    pages.addAll(List.of(ROOT.resolve("README.md"), ROOT.resolve("examples/README.md")));
    List<Excerpt> found = new ArrayList<>();
    for (Path page : pages) {
      matches(pattern, page).forEach(text -> found.add(new Excerpt(page, text)));
    }
    return found;
  }

  private static List<String> matches(String pattern, Path page) throws IOException {
    return Pattern.compile(pattern)
        .matcher(Files.readString(page))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  private static List<Path> files(String folder, String ending) throws IOException {
    try (Stream<Path> files = Files.walk(ROOT.resolve(folder))) {
      return files.filter(file -> file.toString().endsWith(ending)).toList();
    }
  }
}
