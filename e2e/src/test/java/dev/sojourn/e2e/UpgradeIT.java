package dev.sojourn.e2e;

import static dev.sojourn.e2e.Installation.CHART;
import static dev.sojourn.e2e.Installation.COMPONENTS;
import static dev.sojourn.e2e.Installation.NAMESPACE;
import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.Pod;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code helm upgrade} under load, from the first release to what {@code e2e/cluster} deployed. */
@Isolated
class UpgradeIT {
  private static final String FIRST_RELEASE = "e6b24eb";
  private static final int TOKENS = 8;

  private static final SampleFunction BUSY =
      SampleFunction.named(
              "busy",
              "slo: {latency: 2s}",
              "scaling: {minReplicas: 1, maxReplicas: 4, concurrency: 2}")
          .withVariable("WAIT", "200ms");
  private static final SampleFunction STREAMING =
      SampleFunction.named(
              "streaming", "slo: {latency: 2s}", "scaling: {minReplicas: 1, maxReplicas: 1}")
          .withVariable("TOKENS", Integer.toString(TOKENS))
          .withVariable("TOKEN_TIME", "200ms");

  /** It gets no request during the upgrade, so its profile cannot be learned anew. */
  private static final SampleFunction SLEEPING =
      SampleFunction.named(
              "sleeping",
              "slo: {latency: 2s}",
              "scaling: {maxReplicas: 1, concurrency: 1, keepWarm: 5s}")
          .withVariable("WAIT", "200ms");

  @TempDir static Path folder;
  private static EarlierRelease earlier;
  private static Path values;

  @RegisterExtension final TestNamespace namespace = new TestNamespace();
  private final Installation sojourn = new Installation(namespace);

  private DeployedFunction busy;
  private DeployedFunction streaming;
  private DeployedFunction sleeping;
  private Traffic requests;
  private Traffic streams;

  @BeforeAll
  static void buildTheFirstRelease() throws IOException {
    earlier = EarlierRelease.load(FIRST_RELEASE);
    String deployed =
        Program.line("helm get values sojourn --namespace %s --output yaml", NAMESPACE).output();
    values = Files.writeString(folder.resolve("values.yaml"), deployed);
  }

  @BeforeEach
  void theFirstReleaseServesAndHasLearned() {
    // After a failure too, the next test finds the release that was deployed.
    namespace.closeAfterTest(() -> upgrade("--install --create-namespace --wait"));
    earlier.install(values);
    assertThat(componentsOfTheFirstRelease()).isEqualTo(COMPONENTS);
    assertThat(applyANewField().printed()).contains("unknown field");

    // All at once, so that their pods start together.
    Stream.of(BUSY, STREAMING, SLEEPING).forEach(sample -> namespace.apply(sample.manifest()));
    sleeping = namespace.deploy(SLEEPING);
    Traffic lesson = sleeping.caller().sustain(3);
    busy = namespace.deploy(BUSY);
    requests = busy.caller().sustain(3);
    streaming = namespace.deploy(STREAMING);
    streams = streaming.caller().sustain(2);
    eventually("the profiles")
        .until(() -> sleeping.status().profile() != null && busy.status().profile() != null);
    lesson.finishWithoutFailure();
    sleeping.awaitNoPods();
  }

  @Test
  void noRequestFailsTheProfileIsKeptAndFunctionsStillScale() {
    JsonNode learned = sleeping.status().profile();
    assertThat(learned.get("serviceTime").asDouble()).isGreaterThan(0.15);
    List<String> streamingPods = names(streaming.pods());
    int port = busy.gatewayPort();

    upgrade("--wait");
    sojourn.awaitReady();

    assertThat(componentsOfTheFirstRelease()).isEmpty();
    assertThat(applyANewField().output()).contains("created");
    assertThat(busy.gatewayPort()).isEqualTo(port);
    eventually("the new operator's template, for the pods to come")
        .until(
            () -> streaming.deployment().getSpec(),
            spec ->
                spec.getTemplate().getSpec().getTerminationGracePeriodSeconds() == 32
                    && spec.getPaused() == null);
    namespace.kubectl("rollout", "status", "deployment/streaming", "--timeout=2m");
    assertThat(names(streaming.pods()))
        .as("an upgrade restarts no function")
        .isEqualTo(streamingPods);

    // A new decision makes the new operator write the profile that it holds.
    sleeping.change("scaling: {minReplicas: 1}");
    eventually("the new operator's decision")
        .until(() -> sleeping.status().decision().replicas() == 1);
    JsonNode kept = sleeping.status().profile();
    for (String figure : List.of("serviceTime", "serviceTimeCv", "parallelism", "contention")) {
      assertThat(kept.get(figure)).as(figure).isEqualTo(learned.get(figure));
    }
    sleeping.change("scaling: {minReplicas: 0}");

    assertThatFunctionsScale();
    assertThatNothingFailed();
  }

  /** In an upgrade either may be replaced first. Pausing the other's rollout holds that moment. */
  @Tag("extended")
  @ParameterizedTest
  @ValueSource(strings = {"gateway", "operator"})
  void functionsScaleWhileOneComponentIsStillOld(String held) {
    rollout("pause", held).output();
    namespace.closeAfterTest(() -> rollout("resume", held));

    upgrade("--wait=hookOnly");
    eventually("all but the " + held + " to be new")
        .until(() -> componentsOfTheFirstRelease().equals(List.of(held)));
    sojourn.awaitReady();
    assertThatFunctionsScale();

    assertThat(componentsOfTheFirstRelease()).containsExactly(held);
    rollout("resume", held).output();
    eventually("the new " + held).until(() -> componentsOfTheFirstRelease().isEmpty());
    sojourn.awaitReady();
    assertThatNothingFailed();
  }

  /** Up with the load, and from zero and back. */
  private void assertThatFunctionsScale() {
    eventually("few pods before the surge").until(() -> busy.ordered() <= 2);
    // A surge leaves a pool of idle connections. A stopping gateway closes those, and a request
    // that is sent on one just then fails; see docs/operations.md. So the surge has its own pool.
    Caller crowd = namespace.closeAfterTest(busy.caller().another());
    // Over four requests are in service on average, so two pods cannot keep up.
    Traffic surge = crowd.sustain(20);
    eventually("more pods").until(() -> busy.readyPods().size() >= 3);
    surge.finishWithoutFailure();

    sleeping.awaitNoPods();
    Answer woken = sleeping.caller().call("/").join();
    assertThat(woken.status()).as(woken.body()).isEqualTo(200);
    sleeping.awaitNoPods();
  }

  private void assertThatNothingFailed() {
    requests.continueFor(3).finishWithoutFailure();
    assertThat(streams.finishWithoutFailure())
        .allSatisfy(
            stream ->
                assertThat(stream.body().lines().filter(line -> line.startsWith("data: token")))
                    .hasSize(TOKENS));
    assertThat(COMPONENTS)
        .flatMap(sojourn::pods)
        .flatMap(pod -> pod.getStatus().getContainerStatuses())
        .filteredOn(container -> container.getRestartCount() > 0)
        .map(ContainerStatus::getName)
        .as("the containers of Sojourn that crashed")
        .isEmpty();
  }

  private List<String> componentsOfTheFirstRelease() {
    return COMPONENTS.stream()
        .filter(
            component ->
                sojourn.pods(component).stream()
                    .flatMap(pod -> pod.getSpec().getContainers().stream())
                    .anyMatch(container -> container.getImage().startsWith(earlier.repository())))
        .toList();
  }

  /** Shows whose CRDs are in force. */
  private Program applyANewField() {
    return namespace.dryRun(
        SampleFunction.named("new", "slo: {latency: 1s, until: LastByte}").manifest());
  }

  private static void upgrade(String options) {
    Program.line(
            "helm upgrade sojourn %s --namespace %s --values %s " + options,
            CHART,
            NAMESPACE,
            values)
        .output();
  }

  private static Program rollout(String verb, String component) {
    return Program.line(
        "kubectl rollout %s deployment/sojourn-%s --namespace %s", verb, component, NAMESPACE);
  }

  private static List<String> names(List<Pod> pods) {
    return pods.stream().map(pod -> pod.getMetadata().getName()).toList();
  }
}
