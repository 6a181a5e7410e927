package dev.sojourn.operator.cluster;

import io.fabric8.kubernetes.api.model.ManagedFieldsEntry;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads from a Deployment's managed fields who else has set its replica count. */
public final class ReplicaManagers {
  private ReplicaManagers() {}

  /** Such as {@code kubectl}. Empty once Sojourn has changed the count. */
  public static Optional<String> other(Deployment deployment) {
    return entries(deployment).stream().map(ManagedFieldsEntry::getManager).findFirst();
  }

  static List<ManagedFieldsEntry> entries(Deployment deployment) {
    return deployment.getMetadata().getManagedFields().stream()
        .filter(entry -> !ClientApi.FIELD_MANAGER.equals(entry.getManager()))
        .filter(
            entry ->
                entry.getFieldsV1() != null
                    && entry.getFieldsV1().getAdditionalProperties().get("f:spec")
                        instanceof Map<?, ?> spec
                    && spec.containsKey("f:replicas"))
        .toList();
  }
}
