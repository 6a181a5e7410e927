package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.DecisionStatus;
import io.fabric8.kubernetes.api.model.Condition;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds a status's conditions; each keeps its transition time while its truth stays the same. */
public final class Conditions {
  static final String READY = "Ready";
  static final String SLO_ATTAINABLE = "SloAttainable";

  private final List<Condition> conditions = new ArrayList<>();
  private final List<Condition> before;
  private final long generation;
  private final Instant now;

  public Conditions(List<Condition> before, long generation, Instant now) {
    this.before = before;
    this.generation = generation;
    this.now = now;
  }

  /** Reconciling and Stalled are present only while true, as kstatus advises. */
  public Conditions health(Health health) {
    add(
        READY,
        health.state() == Health.State.READY ? "True" : "False",
        health.reason(),
        health.message());
    return switch (health.state()) {
      case READY -> this;
      case RECONCILING -> add("Reconciling", "True", health.reason(), health.message());
      case STALLED -> add("Stalled", "True", health.reason(), health.message());
    };
  }

  Conditions attainability(@Nullable DecisionStatus decision) {
    if (decision == null || (decision.sloAttainable() && decision.leastLatency() == null)) {
      return add(
          SLO_ATTAINABLE, "Unknown", "Learning", "Too few requests have been served to tell.");
    }
    return decision.sloAttainable()
        ? add(SLO_ATTAINABLE, "True", "FastEnough", "Requests are fast enough for the SLO.")
        : add(
            SLO_ATTAINABLE,
            "False",
            "TooSlow",
            "No replica count meets the SLO. The least latency that can be met is "
                + decision.leastLatency()
                + ".");
  }

  public Conditions add(String type, String status, String reason, String message) {
    String since =
        before.stream()
            .filter(earlier -> type.equals(earlier.getType()))
            .filter(earlier -> status.equals(earlier.getStatus()))
            .map(Condition::getLastTransitionTime)
            .findFirst()
            .orElse(now.truncatedTo(ChronoUnit.SECONDS).toString());
    conditions.add(new Condition(since, message, generation, reason, status, type));
    return this;
  }

  public List<Condition> list() {
    return List.copyOf(conditions);
  }
}
