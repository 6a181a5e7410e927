package dev.sojourn.operator.cluster;

import io.fabric8.kubernetes.api.model.ManagedFieldsEntry;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads from a Deployment's managed fields who has last changed its replica count. */
public final class ReplicaManagers {
  /** The server records no manager for the scale subresource while the count has none yet. */
  private static final String UNRECORDED = "A client";

  private ReplicaManagers() {}

  /** Such as {@code kubectl}. Empty if it was Sojourn, as a change takes the field from others. */
  public static Optional<String> other(Deployment deployment) {
    List<String> managers =
        entries(deployment).stream().map(ManagedFieldsEntry::getManager).toList();
    return managers.contains(ClientApi.FIELD_MANAGER)
        ? Optional.empty()
        : Optional.of(managers.isEmpty() ? UNRECORDED : managers.get(0));
  }

  static List<ManagedFieldsEntry> entries(Deployment deployment) {
    return deployment.getMetadata().getManagedFields().stream()
        .filter(
            entry ->
                entry.getFieldsV1() != null
                    && entry.getFieldsV1().getAdditionalProperties().get("f:spec")
                        instanceof Map<?, ?> spec
                    && spec.containsKey("f:replicas"))
        .toList();
  }
}
