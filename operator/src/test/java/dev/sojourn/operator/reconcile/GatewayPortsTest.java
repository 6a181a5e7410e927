package dev.sojourn.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.PortTable;
import dev.sojourn.operator.cluster.FakeCluster;
import dev.sojourn.operator.cluster.Samples;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.IntOrString;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.discovery.v1.EndpointSlice;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GatewayPortsTest {
  private static final String TABLE_WRITE = "apply ConfigMap system/sojourn-ports";

  private final SyncRig rig = new SyncRig();
  private final FakeCluster cluster = rig.cluster;
  private final FunctionService older = Samples.function("older", 1, Samples.TEMPLATE);
  private final FunctionService app = Samples.function("app", 1, Samples.TEMPLATE);

  private ConfigMap stored() {
    return cluster.view.portTables().all().get(0);
  }

  private PortTable table() {
    return PortTable.fromData(stored().getData());
  }

  private void passBoth() {
    rig.pass(older);
    rig.pass(app);
  }

  private void editService(String function, int port) {
    Service edited = rig.service(function);
    edited.getSpec().getPorts().get(0).setTargetPort(new IntOrString(port));
    cluster.put(edited);
  }

  private void editSlice(String function, int port) {
    EndpointSlice edited = cluster.view.slices().ofFunction("shop/" + function).get(0);
    edited.getPorts().get(0).setPort(port);
    cluster.put(edited);
  }

  private static List<FunctionService> many(int count, String namespace, String name) {
    FunctionService model = Samples.function("model", 1, Samples.TEMPLATE);
    return IntStream.range(0, count)
        .mapToObj(
            i -> {
              var function = new FunctionService();
              function.setSpec(model.getSpec());
              function.setMetadata(
                  model
                      .getMetadata()
                      .edit()
                      .withNamespace(namespace)
                      .withName(name + i)
                      .withUid(Integer.toHexString(i * 0x9E3779B1))
                      .build());
              return function;
            })
        .toList();
  }

  @Test
  void anOlderServiceAndItsSliceCannotTakeAPortAtARestart() {
    passBoth();
    Map<Integer, String> given =
        Map.of(rig.port("older"), "shop/older", rig.port("app"), "shop/app");
    editService("older", rig.port("app"));
    editSlice("older", rig.port("app"));

    rig.restart();
    rig.pass(older);

    assertThat(rig.pass(app)).isEmpty();
    assertThat(table().holders()).isEqualTo(given).containsEntry(rig.port("older"), "shop/older");
  }

  @Test
  void aServiceKeptFromADeletedFunctionDoesNotGetItsPortBack() {
    rig.pass(older);
    int port = rig.port("older");
    rig.reconciler.cleanUp(key -> false);
    rig.now = rig.now.plus(GatewayPorts.REST);
    // The search for a port starts from the uid's hash, which these two share.
    app.getMetadata().setUid("uid-oldfS");
    rig.pass(app);

    rig.restart();
    passBoth();

    assertThat(rig.port("app")).isEqualTo(port);
    assertThat(rig.port("older")).isNotEqualTo(port);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void withoutAReadableTableServicesKeepTheirPorts(boolean damaged) {
    passBoth();
    editService("app", 20_007);
    editSlice("app", 20_007);
    if (damaged) {
      cluster.put(stored().edit().addToData("version", "2").build());
    } else {
      cluster.deleteAll(cluster.view.portTables());
    }

    rig.restart();

    assertThat(rig.pass(older)).containsExactly(TABLE_WRITE);
    assertThat(table().holders())
        .isEqualTo(Map.of(rig.port("older"), "shop/older", 20_007, "shop/app"));
  }

  @Test
  void withoutATableTheSlicesSettleADispute() {
    passBoth();
    int port = rig.port("app");
    editService("older", port);
    cluster.deleteAll(cluster.view.portTables());

    rig.restart();
    passBoth();

    assertThat(rig.port("app")).isEqualTo(port).isNotEqualTo(rig.port("older"));
  }

  @Test
  void aDisputeThatNothingSettlesGivesThePortToNobody() {
    passBoth();
    int port = rig.port("app");
    editService("older", port);
    editSlice("older", port);
    cluster.deleteAll(cluster.view.portTables());

    rig.restart();
    passBoth();

    assertThat(table().holders()).containsOnlyKeys(rig.port("older"), rig.port("app"));
    assertThat(table().restingUntil()).containsOnlyKeys(port);
  }

  @Test
  void aRestoredFunctionKeepsItsPortUnderANewUid() {
    rig.pass(app);
    int port = rig.port("app");
    cluster.deleteAll(cluster.view.deployments());
    cluster.deleteAll(cluster.view.services());
    cluster.deleteAll(cluster.view.slices());
    app.getMetadata().setUid("restored");

    rig.restart();
    rig.pass(app);

    assertThat(rig.port("app")).isEqualTo(port);
  }

  @Test
  void aDeletedTableIsWrittenAgainAndAnIntactOneIsLeftAlone() {
    passBoth();
    PortTable before = table();
    cluster.deleteAll(cluster.view.portTables());
    cluster.writes.clear();

    rig.reconciler.cleanUp(key -> true);
    rig.reconciler.cleanUp(key -> true);

    assertThat(cluster.writes).containsExactly(TABLE_WRITE);
    assertThat(table()).isEqualTo(before);
  }

  @Test
  void anOperatorWithoutFunctionsWritesTheTableThatGatewaysWaitFor() {
    rig.reconciler.cleanUp(key -> false);

    assertThat(table()).isEqualTo(PortTable.EMPTY);
  }

  @Test
  void noServiceNamesAPortThatIsNotStoredAndOthersGoOn() {
    rig.pass(older);
    cluster.fail("ConfigMap", 503, "etcd is unavailable");

    assertThat(rig.pass(app)).doesNotContain("apply Service shop/app");
    assertThat(rig.health()).containsExactly("Reconciling ApiError");
    assertThat(rig.pass(older)).isEmpty();
  }

  @Test
  void aThousandNewFunctionsCostOneWriteOfTheTable() {
    rig.waiting = many(1000, "shop", "app-");

    assertThat(rig.pass(rig.waiting.get(0))).contains(TABLE_WRITE);
    assertThat(rig.pass(rig.waiting.get(999))).doesNotContain(TABLE_WRITE);
    assertThat(table().holders()).hasSize(1000);
  }

  @Test
  void aFreedPortRestsEvenWhenItIsTheLastAndAcrossARestart() {
    rig.waiting = many(GatewayPorts.COUNT - 1, "shop", "app-");
    rig.pass(older);
    int freed = rig.port("older");
    rig.reconciler.cleanUp(key -> !key.equals("shop/older"));

    rig.restart();
    rig.pass(app);
    assertThat(rig.health()).containsExactly("Stalled NoGatewayPort");

    rig.now = rig.now.plus(GatewayPorts.REST);
    rig.pass(app);
    assertThat(rig.port("app")).isEqualTo(freed);
  }

  @Test
  void theLongestNamesFitAConfigMap() {
    rig.waiting = many(GatewayPorts.COUNT, "n".repeat(63), "f".repeat(53));
    rig.pass(app);

    assertThat(table().holders()).hasSizeBetween(5700, 6000);
    int resting =
        (GatewayPorts.COUNT - table().holders().size()) * "20000 2026-01-01T00:10:00Z\n".length();
    assertThat(stored().getData().get("holders").length() + resting).isLessThan(1 << 20);
  }
}
