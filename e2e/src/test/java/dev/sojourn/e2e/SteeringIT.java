package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.cli.Sojourn;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What a user sees who steers a function with kubectl, an HPA or {@code sojourn rollout}. */
class SteeringIT {
  private static final String SLO = "slo: {latency: 10s}";
  private static final String ONE_POD = "scaling: {minReplicas: 1, maxReplicas: 1}";

  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  @Test
  void aFunctionThatNeverHadAReadyPodIsNotReadyAtZero() {
    // No node has room for it, so its pod neither starts nor fails.
    var sample = SampleFunction.named("stuck", SLO, "scaling: {paused: true}").requesting("1000");
    namespace.apply(sample.manifest());
    var function = new DeployedFunction(namespace, "stuck");
    function.awaitCondition("Reconciling", "True");

    namespace.kubectl("scale", "deployment/stuck", "--replicas=0");
    eventually("a status of no pods").until(() -> function.status().replicas() == 0);

    assertThat(function.status().condition("Ready").orElseThrow().getStatus()).isEqualTo("False");
    assertThat(rollout("status", "stuck", "--timeout=1s").exitCode()).isOne();
    assertThat(events("Ready")).isEmpty();
  }

  @Test
  void kubectlsUndoIsTakenBackWithAnEventAndSojournsWorks() {
    var sample = SampleFunction.named("steered", SLO, ONE_POD, "rollout: {strategy: Manual}");
    DeployedFunction function = namespace.deploy(sample.withVariable("REVISION", "first"));

    namespace.apply(sample.withVariable("REVISION", "second").manifest());
    assertThat(awaitRollout()).contains("steered waits to be promoted");
    rollout("promote", "steered").output();
    assertThat(awaitRollout()).contains("steered is rolled out");
    function.awaitRolledOut("second");
    assertThat(rollout("history", "steered").output()).containsSubsequence("superseded", "stable");
    eventually("the promotion's Event").until(() -> !events("RolloutPromoted").isEmpty());

    assertThat(namespace.kubectl("rollout", "undo", "deployment/steered")).contains("rolled back");
    eventually("the advice")
        .until(() -> events("Overridden").contains("sojourn rollout undo steered"));
    function.awaitRolledOut("second");

    function.change("rollout: {strategy: Immediate}");
    namespace.kubectl("label", "fn", "steered", "kustomize.toolkit.fluxcd.io/name=shop");
    Program underFlux = rollout("undo", "steered");
    assertThat(underFlux.exitCode()).isOne();
    assertThat(underFlux.printed()).contains("in Git", "change \"second\" to \"first\"");
    rollout("undo", "steered", "--force").output();
    awaitRollout();
    function.awaitRolledOut("first");

    List<String> before = function.podNames();
    rollout("restart", "steered").output();
    awaitRollout();
    eventually("only a new pod")
        .untilAsserted(
            () -> assertThat(function.podNames()).hasSize(1).doesNotContainAnyElementsOf(before));
  }

  @Test
  void kubectlScaleAndAnHpaAreToldWhatToDoInstead() {
    namespace.apply(SampleFunction.named("scaled", SLO, ONE_POD).manifest());
    var function = new DeployedFunction(namespace, "scaled");
    function.awaitReady();

    namespace.kubectl("scale", "deployment/scaled", "--replicas=2");
    eventually("the advice for kubectl")
        .until(() -> events("ScaleOverridden").contains("spec.scaling.minReplicas"));
    eventually("the count to be taken back").until(() -> function.ordered() == 1);

    // An HPA keeps its minimum even without metrics.
    namespace.kubectl("autoscale", "deployment/scaled", "--name=rival", "--min=2", "--max=2");
    eventually("the advice for the HPA")
        .until(
            () -> events("ScaleOverridden").contains("Delete the HorizontalPodAutoscaler rival"));
  }

  private String awaitRollout() {
    return rollout("status", "steered", "--timeout=3m").output();
  }

  private String events(String reason) {
    return namespace.kubectl(
        "get",
        "events",
        "--field-selector=involvedObject.kind=FunctionService,reason=" + reason,
        "--output=jsonpath={.items[*].message}");
  }

  private Program rollout(String... arguments) {
    var command = new ArrayList<>(List.of("rollout"));
    command.addAll(List.of(arguments));
    command.add("--namespace=" + namespace.name());
    var printed = new StringWriter();
    var writer = new PrintWriter(printed, true);
    int exitCode =
        Sojourn.commandLine().setOut(writer).setErr(writer).execute(command.toArray(String[]::new));
    return new Program(command, exitCode, printed.toString());
  }
}
