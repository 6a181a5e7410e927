package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.apps.Deployment;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class AdoptionIT {
  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  @BeforeEach
  void aDeploymentExists() {
    namespace.apply(
        """
        apiVersion: apps/v1
        kind: Deployment
        metadata: {name: legacy}
        spec:
          replicas: 2
          selector: {matchLabels: {app: legacy}}
          template:
            metadata: {labels: {app: legacy}}
            spec:
              containers:
                - name: app
                  image: localhost/sojourn/examples:0.1.0
                  command: [java, -XX:+UseSerialGC, -XX:TieredStopAtLevel=1, -Xmx32m]
                  args: [-cp, /app/classes, dev.sojourn.examples.Thumbnails]
                  env: [{name: WAIT, value: 1ms}]
                  readinessProbe: {tcpSocket: {port: 8080}, periodSeconds: 1}
        """);
  }

  @Test
  void anExistingDeploymentIsScaledOnceTrafficHasMovedAndIsLeftAsItWas() {
    namespace.kubectl("expose", "deployment", "legacy", "--port=80", "--target-port=8080");
    String oldService = namespace.kubectl("get", "service", "legacy", "-o", "yaml");
    Deployment before = legacy();
    DeployedFunction function = attach("{keepWarm: 3s}");
    function.awaitReady();
    function.publish();
    function.awaitCondition("ScalingLimited", "True");
    eventually("the floor to hold")
        .until(() -> function.status().decision().reason().contains("otherwise 0"));
    assertThat(legacy().getSpec().getReplicas()).isEqualTo(2);

    function.change("workloadRef: {trafficMoved: true}");
    function.awaitNoPods();
    assertThat(function.caller().call("/").join().succeeded()).isTrue();

    namespace.kubectl("delete", "fn", "adopted");
    assertThat(legacy().getSpec()).isEqualTo(before.getSpec());
    assertThat(legacy().getMetadata().getLabels()).isEqualTo(before.getMetadata().getLabels());
    assertThat(function.pods()).isEmpty();
    assertThat(namespace.kubectl("get", "service", "legacy", "-o", "yaml")).isEqualTo(oldService);
  }

  @Test
  void aDeploymentWithAnHpaIsOnlyAdvisedOn() {
    namespace.kubectl("autoscale", "deployment", "legacy", "--min=2", "--max=2");

    DeployedFunction function = attach("{keepWarm: 1s}");
    assertThat(function.awaitCondition("Stalled", "True").getReason()).isEqualTo("ScaledByHpa");

    function.change("scaling: {recommendOnly: true}");
    function.awaitReady();
    eventually("advice to stop").until(() -> function.status().decision().replicas() == 0);
    assertThat(legacy().getSpec().getReplicas()).isEqualTo(2);
  }

  private DeployedFunction attach(String scaling) {
    namespace.apply(
        """
        apiVersion: sojourn.dev/v1alpha1
        kind: FunctionService
        metadata: {name: adopted}
        spec: {slo: {latency: 2s}, timeout: 2m, workloadRef: {name: legacy}, scaling: %s}
        """
            .formatted(scaling));
    return new DeployedFunction(namespace, "adopted");
  }

  private Deployment legacy() {
    return namespace
        .client()
        .apps()
        .deployments()
        .inNamespace(namespace.name())
        .withName("legacy")
        .get();
  }
}
