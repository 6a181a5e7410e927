package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sojourn's scheduler goes by what runs on a node, not by what is requested there. */
@Isolated
class PlacementIT {
  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  // Both ways round, so that no leaning of the stock plugins towards one node can pass.
  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void newPodsAvoidANodeKeptBusyByAPodThatRequestsNothing(int busyIndex) {
    List<String> nodes =
        new Installation(namespace)
            .pods("agent").stream().map(pod -> pod.getSpec().getNodeName()).sorted().toList();
    assertThat(nodes).hasSize(2);
    String busy = nodes.get(busyIndex);
    String idle = nodes.get(1 - busyIndex);
    warmUpSojourn();
    keepBusy(busy);

    // A pod that needs next to no CPU would be about as fast on either node.
    DeployedFunction function =
        namespace.deploy(
            SampleFunction.named(
                    "placed", "slo: {latency: 1s}", "scaling: {minReplicas: 3, maxReplicas: 3}")
                .requesting("200m"));
    function.awaitReadyPods(3);

    List<String> reasons =
        eventually("each pod's reason")
            .until(() -> reasonsOf(function), found -> !found.contains(null));

    assertThat(function.pods())
        .as(String.join("\n", reasons))
        .map(pod -> pod.getSpec().getNodeName())
        .containsOnly(idle);
    assertThat(reasons).allSatisfy(reason -> assertThat(reason).contains(idle));
  }

  private static List<String> reasonsOf(DeployedFunction function) {
    return function.pods().stream()
        .map(pod -> pod.getMetadata().getAnnotations().get("sojourn.dev/placement"))
        .toList();
  }

  /**
   * Another test may just have restarted the operator. Its first function then costs it seconds of
   * CPU, perhaps on the node that is meant to be idle.
   */
  private void warmUpSojourn() {
    namespace
        .deploy(SampleFunction.named("first", "slo: {latency: 1s}", "scaling: {minReplicas: 1}"))
        .awaitReadyPods(1);
  }

  /**
   * Returns when the load has run for long enough to show in the node's statistics. It is six tasks
   * to a core, as the JVMs that start on the other node make that one busy too, for a moment.
   */
  private void keepBusy(String node) {
    namespace.apply(
        """
        apiVersion: v1
        kind: Pod
        metadata: {name: neighbour}
        spec:
          nodeName: %s
          restartPolicy: Never
          activeDeadlineSeconds: 240
          containers:
            - name: spin
              image: localhost/busybox:local
              command: [sh, -c, 'for i in $(seq $((6 * $(nproc)))); do yes >/dev/null & done; sleep 10; touch /tmp/ready; wait']
              readinessProbe: {exec: {command: [test, -e, /tmp/ready]}, periodSeconds: 2, timeoutSeconds: 10}
        """
            .formatted(node));
    namespace.kubectl("wait", "pod/neighbour", "--for=condition=Ready", "--timeout=2m");
  }
}
