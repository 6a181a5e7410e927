package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.dsl.RollableScalableResource;
import io.fabric8.kubernetes.client.readiness.Readiness;
import java.util.List;

/** The Helm release under test. Components are operator, gateway, scheduler and agent. */
final class Installation {
  static final String NAMESPACE = "sojourn-system";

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

  /** Kills the API server, and returns when it and all of Sojourn's Deployments are back. */
  void interruptApiServer(int seconds) {
    Program.run(List.of("./cluster", "interrupt", Integer.toString(seconds))).output();
    eventually("the API server")
        .until(() -> Program.run(List.of("./cluster", "running")).exitCode() == 0);
    for (String component : List.of("operator", "gateway", "scheduler")) {
      awaitReplaced(component, List.of(), deployment(component).get().getSpec().getReplicas());
    }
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
