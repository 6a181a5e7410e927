package dev.sojourn.operator.scaling;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.autoscaler.rollout.Rollout;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.operator.objects.FunctionDeployment;
import dev.sojourn.specs.RolloutStatuses;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Predicate;

/** Where an operator takes a function's rollout up. */
final class Resumption {
  private Resumption() {}

  /**
   * Empty for a workloadRef. A stored rollout counts only if its stable template is still there,
   * which it may not be in a function that was restored from a backup.
   */
  static Optional<Rollout> rollout(
      FunctionService function, Deployment deployment, Predicate<String> isStored, Instant now) {
    if (function.getSpec().workloadRef() != null) {
      return Optional.empty();
    }
    FunctionServiceStatus status =
        requireNonNullElse(function.getStatus(), FunctionServiceStatus.NONE);
    String held = FunctionDeployment.revision(deployment);
    return RolloutStatuses.read(status.rollout())
        .filter(stored -> stored.stable().equals(held) || isStored.test(stored.stable()))
        .or(
            () ->
                Optional.of(
                    workedUnderTheFirstRelease(status)
                        ? Rollout.steady(held)
                        : Rollout.proving(held, (double) now.getEpochSecond())));
  }

  /** The revision that the spec asked for when it was last in force. */
  static String wanted(Rollout rollout) {
    Rollout.Refused refused = rollout.refused();
    if (refused != null) {
      return refused.revision();
    }
    return rollout.phase() instanceof Rollout.Rechecking
        ? rollout.stable()
        : requireNonNullElse(rollout.candidate(), rollout.stable());
  }

  private static boolean workedUnderTheFirstRelease(FunctionServiceStatus status) {
    return status.rollout() == null
        && status.decision() != null
        && status.condition("Ready").filter(ready -> !"True".equals(ready.getStatus())).isEmpty();
  }
}
