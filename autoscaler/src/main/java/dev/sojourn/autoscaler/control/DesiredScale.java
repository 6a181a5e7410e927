package dev.sojourn.autoscaler.control;

import dev.sojourn.autoscaler.Decision;

/**
 * The count and the reason to show to the user.
 *
 * @param decision the autoscaler's own, before the {@link Constraints}
 */
public record DesiredScale(int replicas, String reason, Decision decision) {}
