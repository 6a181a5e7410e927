package dev.sojourn.operator.objects;

import dev.sojourn.crds.AllowFrom;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.PortTable;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicyBuilder;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicyIngressRule;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicyIngressRuleBuilder;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicyPeerBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/**
 * Builds the one NetworkPolicy for the gateways' function ports. Policies only ever add to what is
 * allowed, so a port is restricted by leaving it out of the open ranges.
 */
public final class CallerPolicy {
  private CallerPolicy() {}

  /** Opens the functions' ports to all, but each restricted one only to its namespaces. */
  public static NetworkPolicy of(String namespace, SortedMap<Integer, AllowFrom> restricted) {
    var open = new NetworkPolicyIngressRuleBuilder();
    List<NetworkPolicyIngressRule> rules = new ArrayList<>();
    int from = PortTable.FIRST_PORT;
    for (var entry : restricted.entrySet()) {
      addRange(open, from, entry.getKey() - 1);
      from = entry.getKey() + 1;
      List<String> namespaces = entry.getValue().namespaces();
      if (!namespaces.isEmpty()) {
        rules.add(only(entry.getKey(), namespaces));
      }
    }
    addRange(open, from, PortTable.LAST_PORT);
    // A rule without ports would open them all.
    if (open.hasPorts()) {
      rules.add(open.build());
    }
    return policy(namespace, Names.GATEWAY_LABELS, rules);
  }

  /**
   * Selects no pod. Left as it was, the policy would shut the gateways' internal ports; and one
   * that allowed all would defeat the administrator's own.
   */
  public static NetworkPolicy withoutEffect(String namespace) {
    return policy(namespace, Map.of("sojourn.dev/selects", "nothing"), List.of());
  }

  private static NetworkPolicy policy(
      String namespace, Map<String, String> pods, List<NetworkPolicyIngressRule> rules) {
    return new NetworkPolicyBuilder()
        .withNewMetadata()
        .withNamespace(namespace)
        .withName("sojourn-callers")
        .addToLabels(Ownership.MANAGED)
        .endMetadata()
        .withNewSpec()
        .withNewPodSelector()
        .withMatchLabels(pods)
        .endPodSelector()
        .withPolicyTypes("Ingress")
        .withIngress(rules)
        .endSpec()
        .build();
  }

  private static void addRange(NetworkPolicyIngressRuleBuilder rule, int first, int last) {
    if (first <= last) {
      rule.addNewPort().withProtocol("TCP").withNewPort(first).withEndPort(last).endPort();
    }
  }

  private static NetworkPolicyIngressRule only(int port, List<String> namespaces) {
    return new NetworkPolicyIngressRuleBuilder()
        .addNewPort()
        .withProtocol("TCP")
        .withNewPort(port)
        .endPort()
        .withFrom(
            new NetworkPolicyPeerBuilder()
                .withNewNamespaceSelector()
                .addNewMatchExpression()
                .withKey("kubernetes.io/metadata.name")
                .withOperator("In")
                .withValues(namespaces)
                .endMatchExpression()
                .endNamespaceSelector()
                .build())
        .build();
  }
}
