package dev.sojourn.operator.reconcile;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.autoscaler.rollout.Rollout;
import dev.sojourn.autoscaler.rollout.RolloutMachine;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Promotion;
import dev.sojourn.crds.RolloutStatus;
import dev.sojourn.specs.RolloutStatuses;
import dev.sojourn.specs.SpecSettings;

/**
 * Lays a function's rollout over the health of its pods. Flux and Argo CD wait for these
 * conditions, so a generation must not be ready before its template has replaced the old one.
 *
 * @param revision the one that the spec asks for
 * @param promoted whether the user has promoted that one
 * @param terms those that a refusal would be bound to now
 */
record RolloutHealth(RolloutStatus rollout, String revision, boolean promoted, String terms) {
  static final String REFUSED = "RolloutRefused";
  static final String HELD = "RolloutHeld";

  static RolloutHealth of(FunctionService function, RolloutStatus rollout, String revision) {
    boolean promoted = revision.equals(Promotion.revision(function));
    return new RolloutHealth(
        rollout,
        revision,
        promoted,
        RolloutMachine.terms(SpecSettings.of(function.getSpec()), promoted));
  }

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
    if (rollout.refused() != null) {
      return RolloutStatuses.read(rollout)
          .map(Rollout::refused)
          .filter(refused -> refused.revision().equals(revision) && refused.terms().equals(terms))
          .isPresent();
    }
    return switch (rollout.phase()) {
      case RolloutStatus.RECHECKING -> revision.equals(rollout.stable());
      case RolloutStatus.HOLDING -> revision.equals(rollout.candidate()) && !promoted;
      default -> revision.equals(requireNonNullElse(rollout.candidate(), rollout.stable()));
    };
  }
}
