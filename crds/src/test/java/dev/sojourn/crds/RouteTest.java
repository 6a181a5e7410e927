package dev.sojourn.crds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RouteTest {
  private static String released() throws IOException {
    return Files.readString(Manifests.RESOURCES.resolve("route-v1.json"));
  }

  @Test
  void theReleasedFormatIsTheRouteOfTheReleasedSpec() throws IOException {
    Route route =
        Route.of(
            Manifests.read(Manifests.RESOURCES.resolve("function-v1alpha1.yaml")).getSpec(), 9);

    assertThat(Route.fromJson(released())).isEqualTo(route);
    assertThat(Route.fromJson(route.toJson())).isEqualTo(route);
  }

  @Test
  void aSplitRaisesOnlyTheMinorVersion() throws IOException {
    String json = Files.readString(Manifests.RESOURCES.resolve("route-v1.2.json")).strip();
    Route route = Route.fromJson(released()).withSplit(new RouteSplit("aaa", "bbb", 20));

    assertThat(route.toJson()).isEqualTo(json);
    assertThat(Route.fromJson(json)).isEqualTo(route);
    for (String edited :
        List.of(
            json.replace(":20}", ":101}"),
            json.replace("bbb", "aaa"),
            json.replace("stable", "other"))) {
      assertThatThrownBy(() -> Route.fromJson(edited)).hasMessageContaining("out of range");
    }
  }

  @Test
  void takesTheLearnedLimitWhenNoneIsGiven() {
    var spec =
        Manifests.withSpec("{slo: {latency: 1s}, template: {spec: {containers: [{name: app}]}}}")
            .getSpec();

    assertThat(Route.of(spec).concurrency()).isNull();
    assertThat(Route.of(spec, 9).concurrency()).isEqualTo(9);
    assertThat(Route.of(spec).port()).isEqualTo(8080);
  }

  @Test
  void ignoresFieldsOfANewerOperator() throws IOException {
    assertThat(Route.fromJson(released().replace("{\"version\"", "{\"later\":1,\"version\"")))
        .isEqualTo(Route.fromJson(released()));
  }

  @ParameterizedTest
  @CsvSource({
    "'\"version\":1','\"version\":2'",
    "9000,0",
    "5.0,-1",
    "0.999,95",
    "':4',':0'",
    "64,1000000",
    "V2,V3"
  })
  void refusesAnEditedRoute(String original, String edited) throws IOException {
    String json = released().replace(original, edited);

    assertThatThrownBy(() -> Route.fromJson(json)).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void perRequestMeansOneRequestToAPodWhateverWasLearned() {
    var spec =
        Manifests.withSpec(
                "{slo: {latency: 1s}, scaling: {mode: PerRequest, maxReplicas: 7}, template: {spec: {containers: [{name: app}]}}}")
            .getSpec();

    assertThat(Route.of(spec, 9).concurrency()).isEqualTo(1);
    assertThat(Route.of(spec, 9).perRequestMaxPods()).isEqualTo(7);
  }

  @Test
  void refusesAHealthPathThatNoSpecCouldHave() throws IOException {
    String json = released().replace("[\"/", "[\"/" + "x".repeat(256));

    assertThatThrownBy(() -> Route.fromJson(json)).hasMessageContaining("out of range");
  }
}
