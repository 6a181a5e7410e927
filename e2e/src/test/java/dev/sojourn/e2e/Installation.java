package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.dsl.RollableScalableResource;
import io.fabric8.kubernetes.client.readiness.Readiness;
import java.util.List;

/** The Helm release under test. */
final class Installation {
  static final String NAMESPACE = "sojourn-system";
  static final List<String> COMPONENTS = List.of("operator", "gateway", "scheduler", "agent");

  private final TestNamespace test;

  Installation(TestNamespace test) {
    this.test = test;
  }

  List<Pod> pods(String component) {
    var pods = test.client().pods().inNamespace(NAMESPACE);
    return pods.withLabel("app.kubernetes.io/component", component).list().getItems();
  }

  /** Scales a component until the test ends, and waits until only ready pods are left. */
  void scale(String component, int replicas) {
    int before = deployment(component).get().getSpec().getReplicas();
    test.closeAfterTest(() -> resize(component, before));
    resize(component, replicas);
  }

  /** Replaces a component's pods one at a time, as an upgrade does. */
  void rollOut(String component) {
    List<Pod> old = pods(component);
    deployment(component).rolling().restart();
    awaitReplaced(component, old, old.size());
  }

  /** Deletes the pods, and waits for their successors. */
  void replace(String component, List<Pod> pods) {
    int replicas = pods(component).size();
    pods.forEach(pod -> test.client().resource(pod).delete());
    awaitReplaced(component, pods, replicas);
  }

  /** Kills the API server, and returns when it and all of Sojourn are back. */
  void interruptApiServer(int seconds) {
    Program.run(List.of("./cluster", "interrupt", Integer.toString(seconds))).output();
    eventually("the API server")
        .until(() -> Program.run(List.of("./cluster", "running")).exitCode() == 0);
    awaitReady();
  }

  /** Sets one value of the chart, and waits until the old pods are gone. */
  void upgrade(String value) {
    Program.run(
            List.of(
                "helm",
                "upgrade",
                "sojourn",
                "../charts/sojourn",
                "--namespace",
                NAMESPACE,
                "--reuse-values",
                "--force-conflicts",
                "--wait",
                "--set-string",
                value))
        .output();
    awaitReady();
  }

  /** Sends SIGKILL to one container, of Sojourn or of a function. The kubelet restarts it. */
  static void crash(Pod pod, String container) {
    String id =
        pod.getStatus().getContainerStatuses().stream()
            .filter(status -> status.getName().equals(container))
            .findFirst()
            .orElseThrow()
            .getContainerID()
            .replace("containerd://", "");
    Program.run(List.of("./cluster", "crash", pod.getSpec().getNodeName(), id)).output();
  }

  String leadingOperator() {
    var lease = test.client().leases().inNamespace(NAMESPACE).withName("sojourn-operator").get();
    return lease.getSpec().getHolderIdentity();
  }

  void awaitReady() {
    eventually("every pod of Sojourn to be ready")
        .until(
            () ->
                COMPONENTS.stream()
                    .flatMap(component -> pods(component).stream())
                    .allMatch(pod -> !pod.isMarkedForDeletion() && Readiness.isPodReady(pod)));
  }

  private void resize(String component, int replicas) {
    deployment(component).scale(replicas);
    awaitReplaced(component, List.of(), replicas);
  }

  private void awaitReplaced(String component, List<Pod> old, int replicas) {
    List<String> gone = old.stream().map(pod -> pod.getMetadata().getUid()).toList();
    eventually(replicas + " new pods of the " + component)
        .untilAsserted(
            () ->
                assertThat(pods(component))
                    .map(
                        pod ->
                            Readiness.isPodReady(pod) && !gone.contains(pod.getMetadata().getUid()))
                    .hasSize(replicas)
                    .doesNotContain(false));
  }

  private RollableScalableResource<Deployment> deployment(String component) {
    return test.client()
        .apps()
        .deployments()
        .inNamespace(NAMESPACE)
        .withName("sojourn-" + component);
  }
}
