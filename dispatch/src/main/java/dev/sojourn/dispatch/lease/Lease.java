package dev.sojourn.dispatch.lease;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BinaryOperator;

/**
 * A part of a function's limits.
 *
 * @param slots by pod; none is 0
 * @param rate thousandths of each rate limit, of its burst as well as its rate
 */
public record Lease(Map<String, Integer> slots, int rate) {
  public static final Lease NONE = new Lease(Map.of(), 0);

  static final int WHOLE_RATE = 1000;

  public Lease {
    slots = Map.copyOf(slots);
  }

  public boolean holdsNothing() {
    return slots.isEmpty() && rate == 0;
  }

  int slotsOf(String pod) {
    return slots.getOrDefault(pod, 0);
  }

  /** The least that covers both. */
  Lease max(Lease other) {
    return combine(other, Math::max);
  }

  Lease plus(Lease other) {
    return combine(other, Integer::sum);
  }

  private Lease combine(Lease other, BinaryOperator<Integer> both) {
    if (other.holdsNothing()) {
      return this;
    }
    var combined = new HashMap<>(slots);
    other.slots.forEach((pod, count) -> combined.merge(pod, count, both));
    return new Lease(combined, both.apply(rate, other.rate));
  }
}
