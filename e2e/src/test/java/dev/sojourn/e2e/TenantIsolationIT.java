package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.PortTable;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.client.dsl.Resource;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;

/** What a tenant writes in their own namespace harms no other function. */
@Isolated
class TenantIsolationIT {
  private static final String SLO = "slo: {latency: 5s}";

  @RegisterExtension final TestNamespace namespace = new TestNamespace();
  private final Installation installation = new Installation(namespace);

  @Test
  void anOlderServiceGetsNoneOfAnothersRequestsWhenEverythingRestartsWithoutThePortTable() {
    DeployedFunction older = namespace.deploy(SampleFunction.named("older", SLO));
    DeployedFunction newer = namespace.deploy(SampleFunction.named("newer", SLO));
    int port = newer.gatewayPort();
    Traffic traffic = newer.caller().sustain(5);

    // Without its owner the operator leaves the edit alone.
    namespace.kubectl(
        "patch",
        "service",
        "older",
        "--patch",
        "metadata: {ownerReferences: null}\nspec: {ports: [{port: 80, targetPort: " + port + "}]}");
    installation.rollOut("gateway");
    installation.scale("operator", 0);
    table().delete();
    installation.scale("operator", 1);
    eventually("the port table").until(() -> table().get() != null);

    assertThat(PortTable.fromData(table().get().getData()).holders())
        .containsEntry(port, namespace.name() + "/newer");
    assertThat(traffic.continueFor(3).finishWithoutFailure())
        .allMatch(answer -> answer.pod().startsWith("newer-"));
    assertThat(List.of(older.gatewayPort(), newer.gatewayPort())).containsOnly(port);
  }

  @Test
  void theApiServerRefusesATemplateOver64KiB() {
    assertThat(dryRun(60_000).output()).contains("created");

    Program refused = dryRun(65_536);
    assertThat(refused.exitCode()).isOne();
    assertThat(refused.printed()).contains("spec.template: may have 64 KiB");
  }

  private Program dryRun(int padding) {
    return namespace.dryRun(
        SampleFunction.named("large", SLO).withVariable("PADDING", "x".repeat(padding)).manifest());
  }

  private Resource<ConfigMap> table() {
    return namespace
        .client()
        .configMaps()
        .inNamespace(Installation.NAMESPACE)
        .withName(PortTable.CONFIG_MAP);
  }
}
