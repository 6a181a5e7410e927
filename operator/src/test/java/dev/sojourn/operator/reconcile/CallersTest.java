package dev.sojourn.operator.reconcile;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.PortTable;
import dev.sojourn.crds.Route;
import dev.sojourn.operator.cluster.Samples;
import io.fabric8.kubernetes.api.model.IntOrString;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

  private static FunctionService withBrokenTemplate(String allowFrom) {
    return Samples.function("app", 2, allowFrom + " template: {spec: {containers: []}}");
  }

  private void editAnnotation(String function, String name, String value) {
    rig.cluster.put(
        rig.service(function)
            .edit()
            .editMetadata()
            .addToAnnotations(name, value)
            .endMetadata()
            .build());
  }

  private boolean selectsGateways() {
    var selector = rig.cluster.view.policies().all().get(0).getSpec().getPodSelector();
    return Names.GATEWAY_LABELS.entrySet().containsAll(selector.getMatchLabels().entrySet());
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
    assertThat(allows("shop", rig.port("app"))).isTrue();
    assertThat(IntStream.range(PortTable.FIRST_PORT, 32_768).filter(port -> !allows("other", port)))
        .containsExactly(rig.port("app"));
    assertThat(allows("other", 9090)).isFalse();
  }

  @Test
  void anEmptyListAllowsNobodyAlsoUnderANewOperator() {
    rig.pass(Samples.function("app", 1, "allowFrom: {namespaces: []}, " + Samples.TEMPLATE));
    rig.restart();

    assertThat(rig.pass(open)).noneMatch(write -> write.contains("NetworkPolicy"));
    assertThat(allows("shop", rig.port("app"))).isFalse();
  }

  @Test
  void aRestrictionEndsOnlyAfterTheGatewaysWereToldToCloseThePort() {
    rig.pass(guarded);
    int port = rig.port("app");

    rig.cluster.fail("ConfigMap", 503, "etcd is unavailable");
    rig.reconciler.cleanUp(key -> false);
    rig.cluster.stopFailing();
    rig.reconciler.cleanUp(key -> false);
    assertThat(allows("other", port)).isFalse();

    rig.reconciler.cleanUp(key -> false);
    assertThat(allows("other", port)).isTrue();
  }

  @Test
  void aRefusedTemplateShutsCallersOutAndLetsNoneInAlsoUnderANewOperator() {
    rig.pass(
        Samples.function("app", 1, "allowFrom: {namespaces: [shop, bank]}, " + Samples.TEMPLATE));
    Route route = rig.route();
    FunctionService broken = withBrokenTemplate("allowFrom: {namespaces: [bank, other]},");

    rig.pass(broken);
    rig.restart();
    rig.pass(open);

    assertThat(Stream.of("shop", "bank", "other").filter(caller -> allows(caller, rig.port("app"))))
        .containsExactly("bank");
    assertThat(rig.health()).containsExactly("Stalled InvalidTemplate");
    assertThat(rig.route()).isEqualTo(route);
    assertThat(rig.pass(broken)).isEmpty();
  }

  @Test
  void aDeploymentThatTheServerRefusesDoesNotBlockAFirstRestriction() {
    rig.pass(Samples.function("app", 1, Samples.TEMPLATE));
    rig.cluster.fail("ReplicaSet", 422, "image: Required value");

    rig.pass(
        Samples.function(
            "app",
            2,
            "allowFrom: {namespaces: [shop]}, template: {spec: {containers: [{name: app}]}}"));

    assertThat(rig.health()).containsExactly("Stalled DeploymentRefused");
    assertThat(allows("shop", rig.port("app"))).isTrue();
    assertThat(allows("other", rig.port("app"))).isFalse();
  }

  @Test
  void aRefusedTemplateDoesNotLiftARestriction() {
    rig.pass(guarded);
    rig.pass(withBrokenTemplate(""));

    assertThat(allows("other", rig.port("app"))).isFalse();
  }

  @Test
  void anEditedServiceChangesNoRuleButItsOwnAndThatWithinBounds() {
    rig.pass(open);
    rig.pass(guarded);
    int own = rig.port("open");
    rig.service("open").getSpec().getPorts().get(0).setTargetPort(new IntOrString(rig.port("app")));
    editAnnotation("open", "sojourn.dev/allow-from", "*," + "other,".repeat(32) + "late");

    rig.restart();
    rig.reconciler.cleanUp(key -> true);

    assertThat(allows("shop", rig.port("app"))).isTrue();
    assertThat(allows("other", rig.port("app"))).isFalse();
    assertThat(Stream.of("*", "other", "late").filter(caller -> allows(caller, own)))
        .containsExactly("other");
  }

  @Test
  void aRuleThatTheServerRefusesHoldsUpNoOtherFunction() {
    rig.reconciler.cleanUp(key -> true);
    rig.cluster.fail("NetworkPolicy", 413, "Request entity too large");

    assertThat(rig.pass(guarded)).doesNotContain("apply Service shop/app");
    assertThat(rig.health()).containsExactly("Stalled NetworkPolicyRefused");
    assertThat(rig.pass(open)).contains("apply Service shop/open");
  }

  @Test
  void withoutPoliciesAGuardedFunctionIsNotServed() {
    rig.networkPolicies = false;
    rig.restart();

    assertThat(rig.pass(guarded)).doesNotContain("apply Service shop/app");
    assertThat(rig.health()).containsExactly("Stalled NetworkPoliciesOff");
    rig.reconciler.cleanUp(key -> true);
    assertThat(rig.cluster.view.policies().all()).isEmpty();
  }

  @Test
  void turningPoliciesOffFreesTheGatewaysAndTurningThemOnRestoresEachRule() {
    rig.pass(guarded);

    rig.networkPolicies = false;
    rig.restart();
    rig.reconciler.cleanUp(key -> true);
    assertThat(selectsGateways()).isFalse();
    assertThat(rig.pass(open)).noneMatch(write -> write.contains("NetworkPolicy"));

    rig.networkPolicies = true;
    rig.restart();
    rig.reconciler.cleanUp(key -> true);
    assertThat(selectsGateways()).isTrue();
    assertThat(Stream.of("shop", "other").filter(caller -> allows(caller, rig.port("app"))))
        .containsExactly("shop");
  }
}
