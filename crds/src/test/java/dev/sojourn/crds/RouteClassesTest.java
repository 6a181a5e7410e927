package dev.sojourn.crds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What minor version 1 adds to a route: until, request classes, stream slots and the order. */
class RouteClassesTest {
  private static final String TEMPLATE = "template: {spec: {containers: [{name: app}]}}";

  /** The fields that a gateway of minor version 0 reads. */
  record FirstRoute(
      int version,
      int port,
      boolean http2,
      double timeoutSeconds,
      double sloSeconds,
      double sloQuantile,
      @Nullable Integer concurrency,
      @Nullable Integer perRequestMaxPods,
      @Nullable List<String> healthPaths,
      @Nullable Batching batching,
      @Nullable List<RateLimit> rateLimits,
      boolean zoneAffinity) {}

  private static String stored() throws IOException {
    return Files.readString(Manifests.RESOURCES.resolve("route-v1.1.json")).strip();
  }

  private static Route route(FunctionService function, int streamSlots) {
    FunctionServiceSpec spec = function.getSpec();
    return Route.of(spec, ServingPort.of(spec.podTemplate().getSpec()), 9, streamSlots);
  }

  private static Route shop() throws IOException {
    return route(Manifests.read(Manifests.RESOURCES.resolve("function-with-classes.yaml")), 40);
  }

  @Test
  void theStoredFormatIsTheRouteOfItsSpec() throws IOException {
    assertThat(shop().toJson()).isEqualTo(stored());
    assertThat(Route.fromJson(stored())).isEqualTo(shop());
  }

  @Test
  void anOlderGatewayReadsItAsTheFunctionWithoutClasses() throws IOException {
    FirstRoute read =
        new ObjectMapper()
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .readValue(shop().toJson(), FirstRoute.class);

    // It demands version 1, an SLO within the timeout, and a concurrency from 1 to 10,000.
    assertThat(read)
        .isEqualTo(new FirstRoute(1, 8080, false, 30, 0.3, 0.99, 9, null, null, null, null, false));
  }

  @Test
  void aFunctionThatUsesNoAdditionKeepsItsAnnotation() {
    assertThat(
            route(
                    Manifests.withSpec(
                        "{slo: {latency: 1s, until: Auto}, queueOrder: Deadline, "
                            + TEMPLATE
                            + "}"),
                    0)
                .toJson())
        .isEqualTo(
            """
            {"version":1,"port":8080,"http2":false,"timeoutSeconds":30.0,"sloSeconds":1.0,"sloQuantile":0.95,"concurrency":9,"zoneAffinity":false}\
            """);
  }

  @ParameterizedTest
  @CsvSource({
    "POST, /report, report, 2, FIRST_BYTE",
    "PUT, /report/, report, 2, FIRST_BYTE",
    "POST, /report?year=2020, report, 2, FIRST_BYTE",
    "POST, /report/export, report, 2, FIRST_BYTE",
    "GET, /report/export, export, 30, LAST_BYTE",
    "DELETE, /report/export/7, export, 30, LAST_BYTE",
    "DELETE, /report, delete, 1, AUTO",
    "GET, /report, default, 0.3, FIRST_BYTE",
    "POST, /reports, default, 0.3, FIRST_BYTE",
    "POST, /Report, default, 0.3, FIRST_BYTE",
    "POST, /rep, default, 0.3, FIRST_BYTE",
    "POST, /a/report, default, 0.3, FIRST_BYTE",
    "OPTIONS, *, default, 0.3, FIRST_BYTE"
  })
  void theFirstClassThatMatchesByMethodAndWholeSegmentsWins(
      String method, String path, String name, double latency, Slo.Until until) throws IOException {
    assertThat(shop().classOf(method, path))
        .extracting(RouteClass::name, RouteClass::sloSeconds, RouteClass::until)
        .containsExactly(name, latency, until);
  }

  @Test
  void fifoIsAnAdditionThatAnOlderGatewayPassesOver() throws IOException {
    String json =
        route(Manifests.withSpec("{slo: {latency: 1s}, queueOrder: Fifo, " + TEMPLATE + "}"), 0)
            .toJson();

    assertThat(json).endsWith("\"queueOrder\":\"Fifo\",\"minorVersion\":1}");
    assertThat(Route.fromJson(json).queueOrder()).isEqualTo(QueueOrder.FIFO);
    assertThat(Route.fromJson(stored()).queueOrder()).isEqualTo(QueueOrder.DEADLINE);
    assertThat(
            new ObjectMapper()
                .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                .readValue(json, FirstRoute.class))
        .isEqualTo(new FirstRoute(1, 8080, false, 30, 1, 0.95, 9, null, null, null, null, false));
    assertThatThrownBy(() -> Route.fromJson(json.replace("Fifo", "Lifo")))
        .hasMessageContaining("Lifo");
  }

  @Test
  void theRootPrefixMatchesEveryPath() {
    Route route =
        route(
            Manifests.withSpec(
                "{slo: {latency: 1s}, requestClasses: [{name: all, pathPrefix: /, slo: {latency: 2s}}], "
                    + TEMPLATE
                    + "}"),
            0);

    assertThat(List.of("/", "/a", "/a/b?c"))
        .allMatch(path -> route.classOf("GET", path).name().equals("all"));
  }

  @ParameterizedTest
  @CsvSource({
    "{}, 40, 40",
    "{}, 20000, 10000",
    "{concurrency: 4}, 40, 0",
    "{mode: PerRequest}, 40, 0"
  })
  void streamSlotsAreBoundedAndNeverExceedTheUsersLimit(String scaling, int learned, int routed) {
    var function =
        Manifests.withSpec("{slo: {latency: 1s}, scaling: " + scaling + ", " + TEMPLATE + "}");

    assertThat(route(function, learned).streamSlots()).isEqualTo(routed);
  }

  @ParameterizedTest
  @CsvSource({
    ":40, :-1",
    ":40, :10001",
    "'\"delete\"', '\"default\"'",
    "'\"delete\"', '\"report\"'",
    "'\"delete\"', null",
    "'\"/report\"', '\"report\"'",
    "'\"DELETE\"', ''",
    "'\"DELETE\"', null",
    "PUT, put",
    ":2.0, :31.0",
    "'0.9,', '90,'",
    "LastByte, Never",
    "'[{', '[null,{'"
  })
  void refusesAnEditedRoute(String original, String edited) throws IOException {
    String json = stored().replace(original, edited);

    assertThatThrownBy(() -> Route.fromJson(json)).isInstanceOf(IllegalArgumentException.class);
  }
}
