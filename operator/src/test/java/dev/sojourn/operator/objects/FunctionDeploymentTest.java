package dev.sojourn.operator.objects;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.Names;
import dev.sojourn.operator.cluster.Samples;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import org.junit.jupiter.api.Test;

class FunctionDeploymentTest {
  private static Deployment deployment(String fields) {
    var function = Samples.function("app", 1, fields);
    return FunctionDeployment.of(function, Revision.of(function), "sojourn");
  }

  private static PodTemplateSpec template(String fields) {
    return deployment(fields).getSpec().getTemplate();
  }

  @Test
  void leavesTheCountToTheScalingLoopAndSurgesBeforeRemoving() {
    var spec = deployment(Samples.TEMPLATE).getSpec();

    assertThat(spec.getReplicas()).isNull();
    assertThat(spec.getStrategy().getRollingUpdate().getMaxUnavailable().getIntVal()).isZero();
  }

  @Test
  void tellsTheServingContainerItsPortAndChecksIt() {
    var containers =
        template(
                "template: {spec: {containers: [{name: side}, {name: app, env: [{name: A, value: b}], ports: [{name: http, containerPort: 81}]}]}}")
            .getSpec()
            .getContainers();

    assertThat(containers.get(0).getEnv()).isEmpty();
    assertThat(containers.get(1).getEnv())
        .containsExactly(new EnvVar("PORT", "81", null), new EnvVar("A", "b", null));
    assertThat(containers.get(1).getReadinessProbe().getTcpSocket().getPort().getIntVal())
        .isEqualTo(81);
  }

  @Test
  void holdsBackSigtermBrieflyWhateverTheTimeout() {
    PodTemplateSpec template = template("timeout: 90s, " + Samples.TEMPLATE);

    assertThat(
            template
                .getSpec()
                .getContainers()
                .get(0)
                .getLifecycle()
                .getPreStop()
                .getSleep()
                .getSeconds())
        .isEqualTo(2);
    assertThat(template.getSpec().getTerminationGracePeriodSeconds()).isEqualTo(32);
  }

  @Test
  void keepsWhatTheUserSet() {
    PodTemplateSpec template =
        template(
            """
        template: {spec: {schedulerName: mine, containers: [{name: app, imge: x, env: [{name: PORT, value: '1'}],
          readinessProbe: {httpGet: {port: 2}}, lifecycle: {preStop: {exec: {command: [bye]}}}}]}}""");
    Container container = template.getSpec().getContainers().get(0);

    assertThat(template.getSpec().getSchedulerName()).isEqualTo("mine");
    assertThat(container.getEnv()).containsExactly(new EnvVar("PORT", "1", null));
    assertThat(container.getReadinessProbe().getTcpSocket()).isNull();
    assertThat(container.getLifecycle().getPreStop().getSleep()).isNull();
    assertThat(container.getAdditionalProperties())
        .as("a misspelt field reaches the server, which names it")
        .containsKey("imge");
  }

  @Test
  void usesOurSchedulerUnlessAskedNotTo() {
    assertThat(template(Samples.TEMPLATE).getSpec().getSchedulerName()).isEqualTo("sojourn");
    assertThat(
            template("placement: {strategy: Default}, " + Samples.TEMPLATE)
                .getSpec()
                .getSchedulerName())
        .isNull();
  }

  @Test
  void aChangeOfScalingOfTimeoutOrOfKeyOrderReplacesNoPod() {
    assertThat(
            template(
                "timeout: 5m, scaling: {maxReplicas: 3}, template: {spec: {containers: [{image: example/app:1, name: app}]}}"))
        .isEqualTo(template(Samples.TEMPLATE));
  }

  @Test
  void takesExplicitNulls() {
    assertThat(
            template(
                    "template: {metadata: {labels: null, annotations: null}, spec: {containers: [{name: app, env: null, ports: null}]}}")
                .getMetadata()
                .getLabels())
        .containsEntry(Names.FUNCTION_LABEL, "app");
  }
}
