package dev.sojourn.gateway.peers;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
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
 * @param held by function and pod, the slots that the sender still holds where it is not the home
 */
record PeerState(
    PeerAddress address,
    long incarnation,
    long sequence,
    Phase phase,
    Set<Long> defersTo,
    Map<String, Map<String, Integer>> held) {

  private static final ObjectMapper JSON =
      new ObjectMapper()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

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
    return incarnation != other.incarnation || sequence > other.sequence;
  }

  boolean saysTheSameAs(PeerState other) {
    return incarnation == other.incarnation
        && phase == other.phase
        && defersTo.equals(other.defersTo)
        && held.equals(other.held);
  }
}
