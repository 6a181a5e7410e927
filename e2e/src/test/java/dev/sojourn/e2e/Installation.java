package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.dsl.RollableScalableResource;
import io.fabric8.kubernetes.client.readiness.Readiness;
import java.net.InetAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The Helm release under test. */
final class Installation {
  static final String NAMESPACE = "sojourn-system";
  static final String CHART = "../charts/sojourn";
  static final int INTERNAL_PORT = 9090;
  static final List<String> COMPONENTS = List.of("operator", "gateway", "scheduler", "agent");

  private final TestNamespace test;
  private final Set<String> scaled = new HashSet<>();

  Installation(TestNamespace test) {
    this.test = test;
  }

  List<Pod> pods(String component) {
    var pods = test.client().pods().inNamespace(NAMESPACE);
    return pods.withLabel("app.kubernetes.io/component", component).list().getItems();
  }

  /** Scales a component until the test ends, and waits until only ready pods are left. */
  void scale(String component, int replicas) {
    if (scaled.add(component)) {
      int before = deployment(component).get().getSpec().getReplicas();
      test.closeAfterTest(() -> resize(component, before));
    }
    resize(component, replicas);
  }

  /** The pod's internal port as a host and port on this machine, until the test ends. */
  String forward(Pod pod) {
    var forward =
        test.client()
            .pods()
            .resource(pod)
            .portForward(INTERNAL_PORT, InetAddress.getLoopbackAddress(), 0);
    return "127.0.0.1:" + test.closeAfterTest(forward).getLocalPort();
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
    Program.line("./cluster interrupt %s", seconds).output();
    eventually("the API server").until(() -> Program.line("./cluster running").exitCode() == 0);
    awaitReady();
  }

  /** Sets one value of the chart, and waits until the old pods are gone. */
  void upgrade(String value) {
    Program.line(
            "helm upgrade sojourn %s --namespace %s --reuse-values --force-conflicts --wait --set-string %s",
            CHART, NAMESPACE, value)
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
    Program.line("./cluster crash %s %s", pod.getSpec().getNodeName(), id).output();
  }

  /**
   * Kills the leading pod of a scaled component, which keeps its lease. It gets no successor, so
   * only a standby can take over.
   */
  void killLeader(String component) {
    Pod leader = awaitLeader(component);
    int others = pods(component).size() - 1;
    Program.line(
            "kubectl -n %s annotate pod %s controller.kubernetes.io/pod-deletion-cost=-1",
            NAMESPACE, leader.getMetadata().getName())
        .output();
    leader.getSpec().getContainers().forEach(container -> crash(leader, container.getName()));
    deployment(component).scale(others);
    eventually("the leader's pod to go").until(() -> test.client().resource(leader).get() == null);
  }

  /** The pod that holds the component's lease, if it is still there. */
  Optional<Pod> leader(String component) {
    var lease = test.client().leases().inNamespace(NAMESPACE).withName("sojourn-" + component);
    // A scheduler adds a random suffix to its pod's name.
    String holder = String.valueOf(lease.require().getSpec().getHolderIdentity());
    return pods(component).stream()
        .filter(pod -> holder.startsWith(pod.getMetadata().getName()))
        .findFirst();
  }

  Pod awaitLeader(String component) {
    return eventually("a leading " + component)
        .until(() -> leader(component), Optional::isPresent)
        .orElseThrow();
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
