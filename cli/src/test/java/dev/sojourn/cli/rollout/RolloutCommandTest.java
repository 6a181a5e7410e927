package dev.sojourn.cli.rollout;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.sojourn.cli.Invocation;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.yaml.snakeyaml.Yaml;

/** The function has had the images 1, 2 and 3, as the revisions r1 to r3. It refused r2. */
class RolloutCommandTest {
  private static final String PATH =
      "/apis/sojourn.dev/v1alpha1/namespaces/shop/functionservices/hello";
  private static final String TEMPLATE = "{spec: {containers: [{name: app, image: 'app:%s'}]}}";
  private static final String STABLE = "phase: Stable, stable: r3";
  private static final String HOLDING = "phase: Holding, stable: r3, candidate: r4, percent: 10";
  private static final String REFUSED = "phase: Refused, stable: r3, refused: r4";
  private static final String TESTING = "phase: Testing, stable: r3, candidate: r4, percent: 5";

  /** Each read takes the next, and the last one stays. */
  private final Deque<String> states = new ConcurrentLinkedDeque<>();

  private final List<String> patches = new CopyOnWriteArrayList<>();
  private volatile String marks = "labels: {}";
  private volatile List<String> history =
      List.of(revision(3, true, ""), revision(1, true, ""), revision(2, false, ""));
  private HttpServer api;
  private String kubeconfig;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    api = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    api.createContext("/", this::answer);
    api.start();
    String config =
        """
        current-context: test
        clusters: [{name: test, cluster: {server: "http://127.0.0.1:%d"}}]
        contexts: [{name: test, context: {cluster: test, namespace: shop}}]
        """
            .formatted(api.getAddress().getPort());
    kubeconfig = "--kubeconfig=" + Files.writeString(folder.resolve("config"), config);
  }

  @AfterEach
  void stop() {
    api.stop(0);
  }

  @Test
  void statusGivesTheStateAsJson() {
    given(4, "Reconciling", TESTING);

    JsonNode result = run("status", "-o=json").json();

    assertThat(result.get("state").asText()).isEqualTo("Progressing");
    assertThat(result.get("share").asDouble()).isEqualTo(0.05);
    assertThat(result.get("candidate").asText()).isEqualTo("r4");
  }

  @Test
  void statusWaitsPastAStaleStatusAndFailsForARefusedTemplate() {
    given(4, "Ready", STABLE);
    states.add(states.remove().replace("observedGeneration: 7", "observedGeneration: 6"));
    given(4, "Reconciling", TESTING);
    given(4, "Stalled", REFUSED);

    Invocation status = run("status", "--wait");

    assertThat(status.exitCode()).isOne();
    assertThat(status.out().lines())
        .containsExactly(
            "hello is rolling out. The operator has not seen this spec yet.",
            "hello is rolling out. The figures.",
            "hello is stalled. The figures.");
    assertThat(status.err()).contains("sojourn rollout undo hello");
  }

  @Test
  void aHoldEndsTheWaitButATimeoutFails() {
    given(4, "Reconciling", TESTING);
    assertThat(run("status", "--timeout=0").exitCode()).isOne();

    given(4, "Ready", HOLDING);
    assertThat(run("status", "--wait", "-o=json").json().get("state").asText()).isEqualTo("Held");
  }

  @Test
  void historyIsInOrderWithEachRole() {
    given(3, "Ready", STABLE);

    assertThat(run("history").out().replaceAll(" +", " ").lines().skip(1))
        .containsExactly("1 r1 superseded app:1", "2 r2 dropped app:2", "3 r3 stable app:3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "4 | " + TESTING + " | app:3",
        "4 | " + REFUSED + " | app:3",
        "3 | " + STABLE + " | app:1",
        "3 | phase: RollingBack, stable: r3, candidate: r1, refused: r3 | app:1"
      })
  void undoGoesToTheLastGoodTemplate(int image, String rollout, String restored) {
    given(image, "Ready", rollout);

    assertThat(run("undo").exitCode()).isZero();
    assertThat(patches)
        .singleElement()
        .asString()
        .contains("/spec/template", restored, "/metadata/generation");
  }

  @Test
  void undoTakesAChosenRevisionAndRefusesAnUnknownOne() {
    given(3, "Ready", STABLE);

    assertThat(run("undo", "--to-revision=9").refusal()).contains("no revision 9");
    assertThat(run("undo", "--to-revision=r3").out()).contains("already asks for");
    assertThat(patches).isEmpty();
    assertThat(run("undo", "--to-revision=2").out()).contains("change \"app:3\" to \"app:2\"");
  }

  @Test
  void undoOfTheFirstTemplateFails() {
    given(3, "Ready", STABLE);
    history = List.of(revision(3, true, ""));

    assertThat(run("undo").err()).contains("no earlier good template");
    assertThat(patches).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          annotations: {argocd.argoproj.io/tracking-id: x}                 | Argo CD
          managedFields: [{manager: argocd-controller}]                    | Argo CD
          labels: {kustomize.toolkit.fluxcd.io/name: x}                    | Flux
          labels: {helm.toolkit.fluxcd.io/name: x, helm.sh/chart: x}       | Flux
          annotations: {meta.helm.sh/release-name: x}                      | Helm
          """)
  void underGitOpsUndoSaysWhatToChange(String metadata, String tool) {
    marks = metadata;
    given(4, "Stalled", REFUSED);

    Invocation undo = run("undo");

    assertThat(undo.exitCode()).isOne();
    assertThat(undo.out())
        .startsWith(tool + " manages hello")
        .contains(
            "in Git:\n  spec.template.spec.containers[0].image: change \"app:4\" to \"app:3\"");
    assertThat(patches).isEmpty();
    assertThat(run("undo", "--force", "-o=json").json().get("applied").asBoolean()).isTrue();
    assertThat(patches).hasSize(1);
  }

  @Test
  void aRestartIsUndoneEvenUnderGitOps() {
    marks = "annotations: {meta.helm.sh/release-name: x, sojourn.dev/restarted-at: noon}";
    history = List.of(revision(3, true, "restartedAt: dawn,"));
    given(3, "Stalled", REFUSED);

    assertThat(run("undo").exitCode()).isZero();
    assertThat(patches)
        .singleElement()
        .asString()
        .contains("\"sojourn.dev/restarted-at\":\"dawn\"", "release-name");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        HOLDING + " | r4",
        REFUSED + " | r4",
        "phase: Rechecking, stable: r3, candidate: r1 | r3"
      })
  void promoteNamesTheSpecsRevision(String rollout, String promoted) {
    given(4, "Ready", rollout);
    given(4, "Reconciling", "phase: Promoting, stable: r3, candidate: r4");

    assertThat(run("promote").exitCode()).isZero();
    assertThat(patches)
        .containsExactly(
            "{\"metadata\":{\"annotations\":{\"sojourn.dev/promote\":\"" + promoted + "@7\"}}}");
  }

  @Test
  void withoutANewTemplateThereIsNothingToPromote() {
    given(3, "Ready", STABLE);

    assertThat(run("promote").err()).contains("no new template");
    assertThat(patches).isEmpty();
  }

  @Test
  void aTemplateThatWasRefusedDespiteItsPromotionIsNotPromotedAgain() {
    marks = "annotations: {sojourn.dev/promote: r4}";
    given(4, "Stalled", REFUSED);

    assertThat(run("promote").err()).contains("promoted already", "The figures.");
    assertThat(patches).isEmpty();
  }

  @Test
  void restartReturnsOnceTheRolloutHasBegun() {
    for (int read = 0; read < 3; read++) {
      given(3, "Ready", STABLE);
    }
    given(3, "Reconciling", TESTING);

    assertThat(run("restart").out()).startsWith("hello is rolling out.");
    assertThat(patches).singleElement().asString().contains("sojourn.dev/restarted-at");
  }

  @Test
  void anAttachedFunctionIsSentToKubectl() {
    states.add("{metadata: {name: hello}, spec: {slo: {latency: 1s}, workloadRef: {name: web}}}");

    assertThat(run("restart").refusal()).contains("kubectl rollout on deployment/web");
  }

  private Invocation run(String command, String... flags) {
    return Invocation.of(
        Stream.concat(Stream.of("rollout", command, "hello", kubeconfig), Stream.of(flags))
            .toArray(String[]::new));
  }

  private void given(int image, String condition, String rollout) {
    states.add(
        """
        {apiVersion: sojourn.dev/v1alpha1, kind: FunctionService,
         metadata: {name: hello, namespace: shop, uid: u, generation: 7, %s},
         spec: {slo: {latency: 1s}, template: %s},
         status: {observedGeneration: 7, rollout: {%s, message: The figures.},
           conditions: [{type: %s, status: 'True', message: The figures.}, {type: Ready, status: 'False', message: The figures.}]}}
        """
            .formatted(marks, TEMPLATE.formatted(image), rollout, condition));
  }

  private static String revision(int number, boolean wasStable, String data) {
    return """
        {metadata: {labels: {sojourn.dev/revision: r%d}, annotations: {%s}, ownerReferences: [{uid: u}]},
         revision: %1$d, data: {version: 1, %s template: %s}}
        """
        .formatted(
            number,
            wasStable ? "sojourn.dev/was-stable: 'true'" : "",
            data,
            TEMPLATE.formatted(number));
  }

  private void answer(HttpExchange exchange) throws IOException {
    String yaml;
    if (!exchange.getRequestURI().getPath().equals(PATH)) {
      yaml = "{items: " + history + "}";
    } else if (exchange.getRequestMethod().equals("PATCH")) {
      patches.add(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
      yaml = states.element();
    } else {
      yaml = states.size() > 1 ? states.remove() : states.element();
    }
    try (exchange) {
      exchange.sendResponseHeaders(200, 0);
      exchange.getResponseBody().write(new ObjectMapper().writeValueAsBytes(new Yaml().load(yaml)));
    }
  }
}
