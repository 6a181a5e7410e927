package dev.sojourn.autoscaler.control;

import dev.sojourn.autoscaler.Decision;

/**
 * What keeps a decision from being carried out as it stands.
 *
 * @param floor the fewest pods, whatever the settings' bounds
 * @param floorReason the start of a sentence that says why the floor is kept
 */
public record Constraints(Mode mode, int floor, String floorReason) {
  public static final Constraints NONE = new Constraints(Mode.ACTIVE, 0, "");

  /** Only an active loop scales or replaces pods. The gateways' limits are set in every mode. */
  public enum Mode {
    ACTIVE,
    /** The count that would be ordered is shown. */
    RECOMMEND_ONLY,
    /** The present count is shown, and the reason tells what it would be otherwise. */
    PAUSED
  }

  boolean active() {
    return mode == Mode.ACTIVE;
  }

  DesiredScale apply(Decision decision, int ordered) {
    if (mode == Mode.PAUSED) {
      return overruled(decision, ordered, "Paused");
    }
    return decision.replicas() < floor
        ? overruled(decision, floor, floorReason)
        : new DesiredScale(decision.replicas(), decision.reason(), decision);
  }

  private static DesiredScale overruled(Decision decision, int replicas, String why) {
    return new DesiredScale(
        replicas, why + "; otherwise " + decision.replicas() + ". " + decision.reason(), decision);
  }
}
