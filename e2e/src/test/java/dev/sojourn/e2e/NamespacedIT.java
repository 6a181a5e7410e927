package dev.sojourn.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;

/** A second release, with Roles alone and a log level of its own, while the first one rests. */
@Isolated
class NamespacedIT {
  // The later is cleaned up first.
  @Order(1)
  @RegisterExtension
  final TestNamespace home = new TestNamespace();

  @Order(2)
  @RegisterExtension
  final TestNamespace served = new TestNamespace();

  @Test
  void aNamespacedReleaseServesItsNamespaceAndNoOtherAndLogsAtItsLevel() {
    new Installation(served).scale("operator", 0);
    Program.line(
            "helm install sojourn %s --namespace %s --values values.yaml --wait --set watchNamespaces={%s}"
                + " --set scheduler.enabled=false,crds.install=false,gateway.replicas=1,logLevel=warn",
            Installation.CHART, home.name(), served.name())
        .output();
    served.closeAfterTest(
        () -> Program.line("helm uninstall sojourn --namespace %s", home.name()).output());
    var sample = SampleFunction.named("tenant", "slo: {latency: 5s}");
    home.apply(sample.manifest());

    DeployedFunction function = served.deploy(sample);

    assertThat(function.caller().call("/").join().pod()).startsWith("tenant-");
    assertThat(new DeployedFunction(home, "tenant").status().conditions()).isEmpty();
    // Each says at INFO that it is ready, and a right that it lacked would show as a warning.
    assertThat(home.kubectl("logs", "--selector=app.kubernetes.io/name=sojourn", "--tail=-1"))
        .doesNotContain("\"INFO\"")
        .doesNotContainIgnoringCase("forbidden");
    home.kubectl("delete", "fn", "tenant");
  }
}
