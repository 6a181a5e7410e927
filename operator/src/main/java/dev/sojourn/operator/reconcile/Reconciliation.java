package dev.sojourn.operator.reconcile;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.FunctionService;
import io.javaoperatorsdk.operator.api.reconciler.UpdateControl;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What one reconciliation has come to so far: its first error, and when the next one is due. */
final class Reconciliation {
  private @Nullable ReconcileException error;
  private @Nullable Duration next;

  /** Runs a step whose failure must not keep the later steps from running. */
  void attempt(Runnable step) {
    try {
      step.run();
    } catch (ReconcileException e) {
      fail(e);
    }
  }

  void fail(ReconcileException cause) {
    error = requireNonNullElse(error, cause);
    rescheduleAfter(cause.retryAfter());
  }

  /** The shortest of the delays counts. */
  void rescheduleAfter(Duration delay) {
    if (next == null || delay.compareTo(next) < 0) {
      next = delay;
    }
  }

  Optional<ReconcileException> error() {
    return Optional.ofNullable(error);
  }

  UpdateControl<FunctionService> control() {
    UpdateControl<FunctionService> done = UpdateControl.noUpdate();
    return next == null ? done : done.rescheduleAfter(next);
  }
}
