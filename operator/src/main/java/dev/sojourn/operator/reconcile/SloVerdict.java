package dev.sojourn.operator.reconcile;

import dev.sojourn.autoscaler.Compliance;
import dev.sojourn.autoscaler.Compliance.Cause;
import io.fabric8.kubernetes.api.model.Condition;
import java.util.Optional;

/** The status, reason and message of the condition SloMet. */
record SloVerdict(String status, String reason, String message) {
  static final SloVerdict NO_REQUESTS =
      new SloVerdict("Unknown", "NoRequests", "No request has been judged under this spec yet.");
  static final SloVerdict NO_REPORTS =
      new SloVerdict("Unknown", "NoReports", "No gateway reports to the operator.");

  static SloVerdict of(Condition condition) {
    return new SloVerdict(condition.getStatus(), condition.getReason(), condition.getMessage());
  }

  /**
   * The autoscaler can only tell that pods were lacking. What keeps them away is then the better
   * reason, as it names what the user must change.
   */
  static SloVerdict of(Compliance compliance, Optional<Shortage> shortage) {
    Cause cause = compliance.cause();
    if (cause == null) {
      return new SloVerdict("True", "WithinObjective", compliance.message());
    }
    boolean lackOfPods = isLackOfPods(cause);
    // Crashes may well be behind errors too, but a quota or a pause is not.
    return shortage
        .filter(found -> lackOfPods || found.reason().equals(WorkloadHealth.PODS_FAILING))
        .map(
            found ->
                new SloVerdict(
                    "False",
                    lackOfPods ? found.reason() : reason(cause),
                    compliance.message() + " " + found.message()))
        .orElseGet(() -> new SloVerdict("False", reason(cause), compliance.message()));
  }

  boolean missed() {
    return status.equals("False");
  }

  boolean known() {
    return !status.equals("Unknown");
  }

  boolean sameKindAs(SloVerdict other) {
    return status.equals(other.status) && reason.equals(other.reason);
  }

  private static boolean isLackOfPods(Cause cause) {
    return switch (cause) {
      case COLD_STARTS, MAX_REPLICAS, PODS_STARTING, TOO_FEW_PODS -> true;
      case ERRORS, UNHEALTHY_PODS, BOTTLENECK, SLOW_FUNCTION -> false;
    };
  }

  /** Users match on these words, so they are not derived from the constants' names. */
  private static String reason(Cause cause) {
    return switch (cause) {
      case ERRORS -> "Errors";
      case UNHEALTHY_PODS -> "UnhealthyPods";
      case BOTTLENECK -> "Bottleneck";
      case SLOW_FUNCTION -> "SlowFunction";
      case COLD_STARTS -> "ColdStarts";
      case MAX_REPLICAS -> "MaxReplicas";
      case PODS_STARTING -> "PodsStarting";
      case TOO_FEW_PODS -> "TooFewPods";
    };
  }
}
