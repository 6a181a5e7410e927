package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.DecisionStatus;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.RolloutStatus;
import dev.sojourn.operator.objects.FunctionEvent;
import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.api.model.Event;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The Events that tell of a change in a function's status. */
final class Events {
  private final List<Event> events = new ArrayList<>();
  private final FunctionService function;
  private final Instant now;

  private Events(FunctionService function, Instant now) {
    this.function = function;
    this.now = now;
  }

  static List<Event> between(
      FunctionService function,
      FunctionServiceStatus before,
      FunctionServiceStatus after,
      Instant now) {
    var told = new Events(function, now);
    if (before.rollout() != null && after.rollout() != null) {
      told.rollout(before.rollout(), after.rollout());
    }
    for (Condition condition : after.conditions()) {
      if (before
          .condition(condition.getType())
          .filter(earlier -> earlier.getStatus().equals(condition.getStatus()))
          .isEmpty()) {
        told.transition(condition);
      }
    }
    after
        .condition(SloCondition.TYPE)
        .map(SloVerdict::of)
        .ifPresent(
            verdict ->
                told.verdict(
                    before
                        .condition(SloCondition.TYPE)
                        .map(SloVerdict::of)
                        .orElse(SloVerdict.NO_REQUESTS),
                    verdict));
    DecisionStatus decision = after.decision();
    if (decision != null
        && before.decision() != null
        && decision.replicas() != before.decision().replicas()) {
      told.add(
          "Normal",
          "Decided",
          "From "
              + before.decision().replicas()
              + " to "
              + decision.replicas()
              + " replicas. "
              + decision.reason());
    }
    return told.events;
  }

  private void rollout(RolloutStatus before, RolloutStatus after) {
    boolean refused = after.refused() != null && !after.refused().equals(before.refused());
    if (refused) {
      add("Warning", RolloutHealth.REFUSED, after.message());
    }
    String dropped = newTemplate(before);
    if (!after.stable().equals(before.stable())) {
      String change =
          "Revision " + after.stable() + " has replaced revision " + before.stable() + ".";
      add(
          "Normal",
          before.stable().equals(after.refused()) ? "RolledBack" : "RolloutPromoted",
          change);
    } else if (dropped != null && !refused && !dropped.equals(after.candidate())) {
      add("Normal", "RolloutAbandoned", "The spec no longer asks for revision " + dropped + ".");
    }
    String started = newTemplate(after);
    if (started != null && !started.equals(dropped)) {
      add(
          "Normal",
          "RolloutStarted",
          "Revision " + started + " is to replace revision " + after.stable() + ".");
    }
  }

  /** The candidate, unless it is the previous template that has been brought back. */
  private static @Nullable String newTemplate(RolloutStatus rollout) {
    return Set.of(RolloutStatus.RECHECKING, RolloutStatus.ROLLING_BACK).contains(rollout.phase())
        ? null
        : rollout.candidate();
  }

  private void transition(Condition condition) {
    if (RolloutHealth.REFUSED.equals(condition.getReason())) {
      // The rollout has told of it.
      return;
    }
    switch (condition.getType() + "=" + condition.getStatus()) {
      case "Ready=True" -> add("Normal", "Ready", condition.getMessage());
      case "Stalled=True", "SloAttainable=False", "CpuLimitSufficient=False" ->
          add("Warning", condition.getReason(), condition.getMessage());
      default -> {}
    }
  }

  /** A miss, each new cause of it, and its end. That a new function meets its SLO is no news. */
  private void verdict(SloVerdict before, SloVerdict after) {
    if (after.missed() && !after.sameKindAs(before)) {
      add("Warning", "SloMissed", after.reason() + ": " + after.message());
    } else if (before.missed() && after.known() && !after.missed()) {
      add("Normal", "SloMet", after.message());
    }
  }

  private void add(String type, String reason, String message) {
    events.add(FunctionEvent.of(function, type, reason, message, now));
  }
}
