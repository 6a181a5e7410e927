package dev.sojourn.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Route;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.FakeCluster;
import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.operator.objects.FunctionNetwork;
import io.fabric8.kubernetes.api.model.Service;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class GatewayPortsTest {
  private Instant now = Instant.EPOCH;

  private static FunctionService function(String name) {
    return Samples.function(name, 1, Samples.TEMPLATE);
  }

  private static Service service(FakeCluster cluster, String name, int port) {
    return cluster.put(
        FunctionNetwork.service(function(name), Route.of(function(name).getSpec()), port));
  }

  @Test
  void portsOutliveTheOperatorAndTheOlderServiceKeepsADoubledOne() throws Obstacle {
    var cluster = new FakeCluster();
    Service older = service(cluster, "older", 20_007);
    var ports =
        new GatewayPorts(
            List.of(service(cluster, "newer", 20_007), older, service(cluster, "edited", 9090)),
            () -> now);

    assertThat(ports.of(function("older"))).isEqualTo(20_007);
    assertThat(ports.of(function("newer"))).isNotEqualTo(20_007);
    assertThat(ports.of(function("edited"))).isGreaterThanOrEqualTo(GatewayPorts.FIRST);
  }

  @Test
  void aFreedPortRestsEvenWhenItIsTheLast() throws Obstacle {
    var ports = new GatewayPorts(List.of(), () -> now);
    Set<Integer> given = new HashSet<>();
    FunctionService function = function("app");
    for (int i = 0; i < GatewayPorts.COUNT; i++) {
      function.getMetadata().setName("app-" + i);
      function.getMetadata().setUid(Integer.toHexString(i * 0x9E3779B1));
      given.add(ports.of(function));
    }
    assertThat(given).hasSize(GatewayPorts.COUNT);
    int freed = ports.of(function);
    ports.release(Cache.key(function));

    assertThatThrownBy(() -> ports.of(function("late"))).hasMessageContaining("in use or resting");
    now = now.plus(GatewayPorts.REST);
    assertThat(ports.of(function("late"))).isEqualTo(freed);
  }
}
