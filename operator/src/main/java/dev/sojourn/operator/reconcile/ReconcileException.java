package dev.sojourn.operator.reconcile;

import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.time.Duration;
import java.util.Set;

/** Why a resource's objects cannot be made as its spec asks. It ends up in the conditions. */
public final class ReconcileException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String reason;
  private final boolean permanent;

  private ReconcileException(String reason, String message, boolean permanent) {
    super(message, null, false, false);
    this.reason = reason;
    this.permanent = permanent;
  }

  /** Someone must change something. */
  public static ReconcileException permanent(String reason, String message) {
    return new ReconcileException(reason, message, true);
  }

  /** It should clear by itself. */
  public static ReconcileException temporary(String reason, String message) {
    return new ReconcileException(reason, message, false);
  }

  /** Tells a refusal of what we sent from a failure of the server or the network. */
  public static ReconcileException of(
      Class<? extends HasMetadata> kind, KubernetesClientException failure) {
    String message =
        failure.getStatus() == null
            ? String.valueOf(failure.getMessage())
            : String.valueOf(failure.getStatus().getMessage());
    // Server-side apply answers an unknown field or a malformed quantity with 500.
    boolean refused =
        Set.of(400, 403, 413, 422).contains(failure.getCode())
            || message.startsWith("failed to create typed patch object")
            || message.startsWith("failed to convert new object");
    return refused
        ? permanent(HasMetadata.getKind(kind) + "Refused", message)
        : temporary("ApiError", message);
  }

  boolean isPermanent() {
    return permanent;
  }

  public Health health() {
    String message = String.valueOf(getMessage());
    return permanent ? Health.stalled(reason, message) : Health.reconciling(reason, message);
  }

  /** When to try again: the cause may be an object or a policy that we do not watch. */
  public Duration retryAfter() {
    return Duration.ofSeconds(permanent ? 30 : 2);
  }
}
