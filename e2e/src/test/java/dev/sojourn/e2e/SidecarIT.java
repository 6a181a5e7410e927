package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Container;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SidecarIT {
  /** As a service mesh does: its container comes first, and has a port. */
  private static final String INJECTION =
      """
      apiVersion: admissionregistration.k8s.io/v1
      kind: MutatingAdmissionPolicy
      metadata: {name: %s}
      spec:
        reinvocationPolicy: Never
        matchConstraints:
          namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: %1$s}}
          resourceRules: [{apiGroups: [""], apiVersions: [v1], operations: [CREATE], resources: [pods]}]
        mutations:
          - patchType: JSONPatch
            jsonPatch:
              expression: >
                [JSONPatch{op: "add", path: "/spec/containers/0", value: Object.spec.containers{
                  name: "proxy", image: "localhost/sojourn/examples:0.1.0", command: ["sleep", "600"],
                  ports: [Object.spec.containers.ports{containerPort: 4143}]}}]
      ---
      apiVersion: admissionregistration.k8s.io/v1
      kind: MutatingAdmissionPolicyBinding
      metadata: {name: %1$s}
      spec: {policyName: %1$s}
      """;

  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  @Test
  void requestsGoPastAnInjectedSidecarToTheFunction() {
    injectSidecars();

    DeployedFunction function =
        namespace.deploy(SampleFunction.named("meshed", "slo: {latency: 5s}"));

    assertThat(function.pods().get(0).getSpec().getContainers())
        .map(Container::getName)
        .containsExactly("proxy", "app");
    assertThat(function.caller().call("/").join().pod()).startsWith("meshed-");
  }

  private void injectSidecars() {
    String policy = INJECTION.formatted(namespace.name());
    namespace.apply(policy);
    namespace.closeAfterTest(
        () -> Program.run(List.of("kubectl", "delete", "--filename", "-"), policy).output());
    eventually("the policy to take effect")
        .until(
            () ->
                namespace
                    .kubectl("run", "trial", "--image=none", "--dry-run=server", "--output=yaml")
                    .contains("4143"));
  }
}
