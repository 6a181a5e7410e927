package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicyIngressRule;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicyPeer;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Who may reach a gateway's ports. The local cluster stores NetworkPolicies without enforcing them,
 * so these tests read the stored policies as a network plugin would.
 */
class CallersIT {
  private static final String ANYONE = "anyone";
  private static final String SOJOURN = "pods {app.kubernetes.io/name=sojourn}";

  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  @Test
  void allowFromClosesOneFunctionsPortToOtherNamespacesUntilItIsRemoved() {
    DeployedFunction open = apply("open");
    DeployedFunction guarded = apply("guarded", "allowFrom: {namespaces: [shop]}");
    open.awaitReady();
    guarded.awaitReady();
    int port = guarded.gatewayPort();

    assertThat(callersOf(open.gatewayPort())).contains(ANYONE);
    assertThat(callersOf(port)).containsOnly(SOJOURN, "kubernetes.io/metadata.name In [shop]");

    guarded.change("allowFrom: {namespaces: []}");
    eventually("a closed port")
        .untilAsserted(() -> assertThat(callersOf(port)).containsOnly(SOJOURN));

    guarded.change("allowFrom: null");
    eventually("an open port").untilAsserted(() -> assertThat(callersOf(port)).contains(ANYONE));
  }

  @Test
  void theInternalPortIsForSojournAndPrometheusAlone() {
    assertThat(callersOf(Installation.INTERNAL_PORT))
        .containsOnly(SOJOURN, "namespaces {kubernetes.io/metadata.name=monitoring}");
  }

  @Test
  void everyPathOfAFunctionsPortLeadsToItsPods() {
    Caller caller = namespace.deploy(SampleFunction.named("plain", "slo: {latency: 5s}")).caller();

    assertThat(List.of("/metrics", "/reports", "/healthz", "/readyz"))
        .allSatisfy(
            path -> assertThat(caller.call(path).join().pod()).as(path).startsWith("plain-"));
  }

  private DeployedFunction apply(String name, String... fields) {
    String[] spec =
        Stream.concat(Stream.of("slo: {latency: 5s}"), Stream.of(fields)).toArray(String[]::new);
    namespace.apply(SampleFunction.named(name, spec).manifest());
    return new DeployedFunction(namespace, name);
  }

  /** Policies add up: each rule that covers the port, of each policy that selects the pod. */
  private List<String> callersOf(int port) {
    Pod gateway = new Installation(namespace).pods("gateway").get(0);
    var labels = gateway.getMetadata().getLabels().entrySet();
    var policies = namespace.client().network().v1().networkPolicies();
    return policies.inNamespace(Installation.NAMESPACE).list().getItems().stream()
        .map(policy -> policy.getSpec())
        .filter(spec -> labels.containsAll(spec.getPodSelector().getMatchLabels().entrySet()))
        .flatMap(spec -> spec.getIngress().stream())
        .filter(rule -> covers(rule, port))
        .flatMap(
            rule ->
                rule.getFrom().isEmpty()
                    ? Stream.of(ANYONE)
                    : rule.getFrom().stream().flatMap(CallersIT::describe))
        .toList();
  }

  private static boolean covers(NetworkPolicyIngressRule rule, int port) {
    return rule.getPorts().isEmpty()
        || rule.getPorts().stream()
            .anyMatch(
                range -> {
                  int first = range.getPort().getIntVal();
                  return first <= port && port <= requireNonNullElse(range.getEndPort(), first);
                });
  }

  private static Stream<String> describe(NetworkPolicyPeer peer) {
    var namespaces = peer.getNamespaceSelector();
    if (namespaces == null) {
      return Stream.of("pods " + peer.getPodSelector().getMatchLabels());
    }
    return namespaces.getMatchExpressions().isEmpty()
        ? Stream.of("namespaces " + namespaces.getMatchLabels())
        : namespaces.getMatchExpressions().stream()
            .map(term -> term.getKey() + " " + term.getOperator() + " " + term.getValues());
  }
}
