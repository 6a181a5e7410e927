package dev.sojourn.operator.pool;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.Amounts;
import dev.sojourn.crds.CapacityPoolSpec;
import dev.sojourn.operator.cluster.PoolView;
import io.fabric8.kubernetes.api.model.IntOrString;
import io.fabric8.kubernetes.api.model.LabelSelector;
import io.fabric8.kubernetes.api.model.LabelSelectorRequirement;
import io.fabric8.kubernetes.api.model.Node;
import io.fabric8.kubernetes.api.model.Quantity;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a pool's size and its namespaces from its spec and the cluster. */
public record PoolScope(CapacityPoolSpec spec, PoolView view) {
  /**
   * The given capacity, completed from the nodes.
   *
   * @throws IllegalArgumentException with a message for the user, if a quantity is mistyped
   */
  Amounts capacity() {
    Amounts ofNodes =
        view.nodes().all().stream()
            .filter(this::serves)
            .map(node -> Amounts.of(node.getStatus().getAllocatable()))
            .reduce(Amounts.ZERO, Amounts::plus);
    CapacityPoolSpec.Capacity given =
        requireNonNullElse(spec.capacity(), new CapacityPoolSpec.Capacity(null, null));
    return new Amounts(
        read("cpu", given.cpu()).orElse(ofNodes).millicores(),
        read("memory", given.memory()).orElse(ofNodes).bytes());
  }

  public boolean allows(String namespace) {
    LabelSelector selector = spec.namespaceSelector();
    return selector == null
        || view.namespaces()
            .get(namespace)
            .filter(found -> matches(selector, found.getMetadata().getLabels()))
            .isPresent();
  }

  private boolean serves(Node node) {
    return node.getMetadata().getLabels().entrySet().containsAll(spec.nodeSelector().entrySet())
        && (node.getSpec() == null || !Boolean.TRUE.equals(node.getSpec().getUnschedulable()))
        && node.getStatus() != null
        && node.getStatus().getConditions().stream()
            .anyMatch(
                condition ->
                    "Ready".equals(condition.getType()) && "True".equals(condition.getStatus()));
  }

  private static Optional<Amounts> read(String resource, @Nullable IntOrString quantity) {
    return Optional.ofNullable(quantity)
        .map(given -> Amounts.of(Map.of(resource, new Quantity(String.valueOf(given.getValue())))));
  }

  private static boolean matches(LabelSelector selector, Map<String, String> labels) {
    return labels.entrySet().containsAll(selector.getMatchLabels().entrySet())
        && selector.getMatchExpressions().stream().allMatch(rule -> holds(rule, labels));
  }

  /** A mistyped operator lets nobody in. */
  private static boolean holds(LabelSelectorRequirement rule, Map<String, String> labels) {
    String value = labels.get(rule.getKey());
    return switch (String.valueOf(rule.getOperator())) {
      case "In" -> rule.getValues().contains(value);
      case "NotIn" -> !rule.getValues().contains(value);
      case "Exists" -> value != null;
      case "DoesNotExist" -> value == null;
      default -> false;
    };
  }
}
