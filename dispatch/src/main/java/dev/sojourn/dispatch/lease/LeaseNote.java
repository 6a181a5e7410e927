package dev.sojourn.dispatch.lease;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one gateway tells all others about one function. Each note replaces the last, so a note may
 * be lost or repeated.
 *
 * @param traffic null unless the sender has enough callers to be worth a lease
 * @param holding all that the sender may be using, if it has a lease or, as a former home, has yet
 *     to get some back
 * @param grants by gateway, the leases that the sender gives
 * @param serial changes with the grants; 0 once the sender has got them all back
 * @param seen by gateway, the serial that the sender has acted on
 * @param tokens what is left in each rate limit's bucket at the home; empty if all are full
 */
public record LeaseNote(
    @Nullable Traffic traffic,
    Lease holding,
    Map<String, Lease> grants,
    long serial,
    Map<String, Long> seen,
    List<Double> tokens) {

  /** Such a note need not be sent. */
  public static final LeaseNote BLANK =
      new LeaseNote(null, Lease.NONE, Map.of(), 0, Map.of(), List.of());

  public LeaseNote {
    requireNonNull(holding);
    grants = Map.copyOf(grants);
    seen = Map.copyOf(seen);
    tokens = List.copyOf(tokens);
  }
}
