package dev.sojourn.operator.reconcile;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.operator.objects.FunctionNetwork;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CallersTest {
  private final SyncRig rig = new SyncRig();
  private final FunctionService guarded =
      Samples.function("app", 1, "allowFrom: {namespaces: [shop]}, " + Samples.TEMPLATE);
  private final FunctionService open = Samples.function("open", 1, Samples.TEMPLATE);

  @BeforeEach
  void installWithPolicies() {
    rig.networkPolicies = true;
    rig.restart();
  }

  private int port(String function) {
    return FunctionNetwork.gatewayPort(
            rig.cluster.view.services().get("shop/" + function).orElseThrow())
        .orElseThrow();
  }

  /** Reads the policy as a network plugin would. */
  private boolean allows(String namespace, int port) {
    return rig.cluster.view.policies().all().get(0).getSpec().getIngress().stream()
        .filter(
            rule ->
                rule.getPorts().isEmpty()
                    || rule.getPorts().stream()
                        .anyMatch(
                            range ->
                                range.getPort().getIntVal() <= port
                                    && port
                                        <= requireNonNullElse(
                                            range.getEndPort(), range.getPort().getIntVal())))
        .anyMatch(
            rule ->
                rule.getFrom().isEmpty()
                    || rule.getFrom()
                        .get(0)
                        .getNamespaceSelector()
                        .getMatchExpressions()
                        .get(0)
                        .getValues()
                        .contains(namespace));
  }

  @Test
  void restrictsOnePortBeforeItIsServed() {
    rig.pass(open);

    assertThat(rig.pass(guarded))
        .containsSubsequence(
            "apply NetworkPolicy system/sojourn-callers", "apply Service shop/app");
    assertThat(allows("shop", port("app"))).isTrue();
    assertThat(IntStream.range(GatewayPorts.FIRST, 32_768).filter(port -> !allows("other", port)))
        .containsExactly(port("app"));
    assertThat(allows("other", 9090)).isFalse();
  }

  @Test
  void anEmptyListAllowsNobodyAlsoUnderANewOperator() {
    rig.pass(Samples.function("app", 1, "allowFrom: {namespaces: []}, " + Samples.TEMPLATE));
    rig.restart();

    assertThat(rig.pass(open)).noneMatch(write -> write.contains("NetworkPolicy"));
    assertThat(allows("shop", port("app"))).isFalse();
  }

  @Test
  void aRestrictionEndsOnlyWhenTheServiceHasGone() {
    rig.pass(guarded);
    int port = port("app");

    rig.sync.tidy(key -> false);
    assertThat(allows("other", port)).isFalse();

    rig.cluster.view.services().all().forEach(rig.cluster.view.services()::remove);
    rig.sync.tidy(key -> false);
    assertThat(allows("other", port)).isTrue();
  }

  @Test
  void withoutPoliciesAGuardedFunctionIsNotServed() {
    rig.networkPolicies = false;
    rig.restart();

    assertThat(rig.pass(guarded)).doesNotContain("apply Service shop/app");
    assertThat(rig.health()).containsExactly("Stalled NetworkPoliciesOff");
  }
}
