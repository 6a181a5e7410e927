package dev.sojourn.gateway.peers;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sojourn.dispatch.lease.LeaseNote;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * All that one gateway tells another, in each call and each answer.
 *
 * @param incarnation tells a restarted process from its predecessor of the same name
 * @param sequence rises with each state, as calls and answers can overtake each other
 * @param defersTo the incarnations whose claims the sender has already given way to
 * @param held by function and pod, the slots that the sender still holds where it is not the home,
 *     and those that it has a lease on
 * @param leases by function; empty from a gateway of the first release
 * @param unreached the names of the gateways that the sender hears from but cannot call
 */
record PeerState(
    PeerAddress address,
    long incarnation,
    long sequence,
    Phase phase,
    Set<Long> defersTo,
    Map<String, Map<String, Integer>> held,
    Map<String, LeaseNote> leases,
    Set<String> unreached) {

  /** A process raises its incarnation by one at a time, and far less often than this. */
  private static final int MOST_RENEWALS = 1_000_000;

  private static final ObjectMapper JSON =
      new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  PeerState {
    requireNonNull(address);
    requireNonNull(address.name());
    requireNonNull(address.host());
    requireNonNull(phase);
    requireNonNull(defersTo);
    requireNonNull(held);
    leases = Map.copyOf(requireNonNullElse(leases, Map.of()));
    unreached = Set.copyOf(requireNonNullElse(unreached, Set.of()));
  }

  static Optional<PeerState> parse(byte[] json) {
    try {
      return Optional.ofNullable(JSON.readValue(json, PeerState.class));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  byte[] toJson() {
    try {
      return JSON.writeValueAsBytes(this);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  boolean supersedes(PeerState other) {
    long behind = other.incarnation - incarnation;
    return behind < 0 || behind > MOST_RENEWALS || sequence > other.sequence;
  }

  boolean saysTheSameAs(PeerState other) {
    return incarnation == other.incarnation
        && phase == other.phase
        && defersTo.equals(other.defersTo)
        && held.equals(other.held)
        && leases.equals(other.leases)
        && unreached.equals(other.unreached);
  }
}
