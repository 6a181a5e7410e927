package dev.sojourn.operator.reconcile;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.RolloutStatus;
import org.jspecify.annotations.Nullable;

/**
 * Lays a function's rollout over the health of its pods. Flux and Argo CD wait for these
 * conditions, so a generation must not be ready before its template has replaced the old one.
 *
 * @param revision the one that the spec asks for
 * @param promoted the one that the user has promoted, if any
 */
record RolloutHealth(RolloutStatus rollout, String revision, @Nullable String promoted) {
  static final String REFUSED = "RolloutRefused";
  static final String HELD = "RolloutHeld";

  Health over(Health pods) {
    if (!isTakenUp()) {
      return Health.reconciling(
          WorkloadHealth.ROLLING_OUT, "Revision " + revision + " is about to be rolled out.");
    }
    if (rollout.refused() != null) {
      return Health.stalled(REFUSED, rollout.message());
    }
    boolean ready = pods.state() == Health.State.READY;
    return switch (rollout.phase()) {
      case RolloutStatus.STABLE, RolloutStatus.PROBATION -> pods;
      // The share is what the spec asks for, and a pipeline must not time out waiting for more.
      case RolloutStatus.HOLDING -> ready ? Health.ready(HELD, rollout.message()) : pods;
      // The pods tell more of why none has been ready, for as long as there are any.
      case RolloutStatus.PROVING ->
          ready ? Health.reconciling(WorkloadHealth.ROLLING_OUT, rollout.message()) : pods;
      default -> Health.reconciling(WorkloadHealth.ROLLING_OUT, rollout.message());
    };
  }

  /** False between an edit or a promotion and the next decision, while the state is out of date. */
  private boolean isTakenUp() {
    boolean waitsForUser =
        rollout.refused() != null || rollout.phase().equals(RolloutStatus.HOLDING);
    String wanted =
        rollout.refused() != null
            ? rollout.refused()
            : rollout.phase().equals(RolloutStatus.RECHECKING)
                ? rollout.stable()
                : requireNonNullElse(rollout.candidate(), rollout.stable());
    return revision.equals(wanted) && !(waitsForUser && revision.equals(promoted));
  }
}
