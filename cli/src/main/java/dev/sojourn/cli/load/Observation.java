package dev.sojourn.cli.load;

import dev.sojourn.crds.Slo.Until;
import org.jspecify.annotations.Nullable;

/**
 * One request as its caller saw it. This judges it by the same rules as the gateway, but shares no
 * code with it, so that each can check the other.
 *
 * @param target its index among the load's targets
 * @param due seconds from the start of the load; the other times count from then
 * @param head null if none came
 * @param firstByte of the body, or the end of an empty one; NaN if neither came
 * @param failure why the answer is not whole; null if it is
 */
public record Observation(
    int target,
    double due,
    Until until,
    @Nullable ResponseHead head,
    double firstByte,
    double end,
    @Nullable String failure) {

  /** The failure of a request that the caller gave up on. */
  static final String TIMEOUT = "timeout";

  /** How a request counts against an SLO. */
  enum Rule {
    BY_LATENCY,
    MISS,
    /** The caller left. The request counts only if it was late by then. */
    MISS_IF_LATE,
    EXEMPT
  }

  /** Whether it counts for or against an SLO of this latency. */
  public boolean judged(double latency) {
    return rule() == Rule.BY_LATENCY || missed(latency);
  }

  public boolean missed(double latency) {
    return switch (rule()) {
      case BY_LATENCY, MISS_IF_LATE -> sloLatency() > latency;
      case MISS -> true;
      case EXEMPT -> false;
    };
  }

  Rule rule() {
    if (head != null && head.rateLimited()) {
      return Rule.EXEMPT;
    }
    if ((head != null && head.serverFault()) || (failure != null && !timedOut())) {
      return Rule.MISS;
    }
    return failure == null || endedAtFirstByte() ? Rule.BY_LATENCY : Rule.MISS_IF_LATE;
  }

  /** The time that an SLO judges. For a caller who left before it ended, it is a lower bound. */
  double sloLatency() {
    return endedAtFirstByte() ? firstByte : end;
  }

  boolean timedOut() {
    return TIMEOUT.equals(failure);
  }

  /** Null for a whole answer with a status below 400. */
  @Nullable String error() {
    if (failure != null) {
      return failure;
    }
    return head != null && head.status() >= 400 ? "HTTP " + head.status() : null;
  }

  private boolean endedAtFirstByte() {
    return head != null
        && head.status() < 400
        && !Double.isNaN(firstByte)
        && (until == Until.FIRST_BYTE || (until == Until.AUTO && head.streams()));
  }
}
