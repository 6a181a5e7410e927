package dev.sojourn.crds;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SpecCheckTest {
  static List<Path> refused() throws IOException {
    try (Stream<Path> files = Files.list(Manifests.RESOURCES.resolve("refused"))) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("refused")
  void refusesWhatTheServerRefusesWithItsMessage(Path file) throws IOException {
    String expected = Files.readAllLines(file).get(0).replace("# refused: ", "");

    assertThat(SpecCheck.problems(Manifests.read(file)))
        .singleElement()
        .asString()
        .contains(expected);
  }

  @Test
  void acceptsTheReleasedFormat() throws IOException {
    FunctionService function =
        Manifests.read(Manifests.RESOURCES.resolve("function-v1alpha1.yaml"));

    assertThat(SpecCheck.problems(function)).isEmpty();
    assertThat(function.getSpec().scaling().keepWarmSeconds()).hasValue(5400);
    assertThat(function.getSpec().scaling().target())
        .isEqualTo(new Target(Target.Metric.REQUEST_RATE, 20.0));
  }

  @Test
  void aClassTakesWhatItLeavesUnsetFromTheFunctionsSlo() throws IOException {
    FunctionService function =
        Manifests.read(Manifests.RESOURCES.resolve("function-with-classes.yaml"));
    FunctionServiceSpec spec = function.getSpec();

    assertThat(SpecCheck.problems(function)).isEmpty();
    assertThat(spec.sloOf("report")).isEqualTo(new Slo("2s", 99.0, Slo.Until.FIRST_BYTE));
    assertThat(spec.sloOf("export")).isEqualTo(new Slo("30s", 90.0, Slo.Until.LAST_BYTE));
    assertThat(spec.sloOf(RequestClass.DEFAULT)).isEqualTo(spec.slo());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {}                                                  | containers: needs at least one container
      {containers: [null]}                                | containers[0]: is empty
      {containers: [{ports: [{containerPort: eighty}]}]}  | containers[0].ports[0].containerPort: has a value of the wrong type
      """)
  void namesTheFieldOfABrokenTemplate(String pod, String problem) {
    var function = Manifests.withSpec("{slo: {latency: 1s}, template: {spec: " + pod + "}}");

    assertThat(SpecCheck.problems(function)).containsExactly("spec.template.spec." + problem);
  }

  @Test
  void aTemplateMayHave64KiBAndNotAByteMore() {
    var function =
        Manifests.withSpec("{slo: {latency: 1s}, template: {spec: {containers: [{name: app}]}}}");
    var container = function.getSpec().template().withObject("/spec/containers/0");
    int rest = "{'spec':{'containers':[{'name':''}]}}".length();

    container.put("name", "x".repeat(65_536 - rest));
    assertThat(SpecCheck.problems(function)).isEmpty();

    container.put("name", "x".repeat(65_535 - rest) + "é");
    assertThat(SpecCheck.problems(function))
        .containsExactly(
            "spec.template: has 65537 bytes as JSON, and may have 64 KiB; move large values to a ConfigMap");
  }
}
