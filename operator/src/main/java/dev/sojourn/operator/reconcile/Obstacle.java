package dev.sojourn.operator.reconcile;

import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.time.Duration;
import java.util.Set;

/** Why a function's objects cannot be made as its spec asks. */
final class Obstacle extends Exception {
  private static final long serialVersionUID = 1;

  private final String reason;
  private final boolean passing;

  private Obstacle(String reason, String message, boolean passing) {
    super(message, null, false, false);
    this.reason = reason;
    this.passing = passing;
  }

  /** Someone must change something. */
  static Obstacle lasting(String reason, String message) {
    return new Obstacle(reason, message, false);
  }

  /** It should clear by itself. */
  static Obstacle passing(String reason, String message) {
    return new Obstacle(reason, message, true);
  }

  /** Tells a refusal of what we sent from a failure of the server or the network. */
  static Obstacle of(HasMetadata object, KubernetesClientException failure) {
    String message =
        failure.getStatus() == null
            ? String.valueOf(failure.getMessage())
            : String.valueOf(failure.getStatus().getMessage());
    // Server-side apply answers an unknown field or a malformed quantity with 500.
    boolean refused =
        Set.of(400, 403, 413, 422).contains(failure.getCode())
            || message.startsWith("failed to create typed patch object")
            || message.startsWith("failed to convert new object");
    return refused ? lasting(object.getKind() + "Refused", message) : passing("ApiError", message);
  }

  boolean isLasting() {
    return !passing;
  }

  Health health() {
    String message = String.valueOf(getMessage());
    return passing ? Health.reconciling(reason, message) : Health.stalled(reason, message);
  }

  /** When to try again: what is in the way may be an object or a policy that we do not watch. */
  Duration retryAfter() {
    return Duration.ofSeconds(passing ? 2 : 30);
  }
}
