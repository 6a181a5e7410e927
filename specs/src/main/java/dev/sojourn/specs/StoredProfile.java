package dev.sojourn.specs;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.autoscaler.Profile;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the profile that a function's status keeps. */
public final class StoredProfile {
  private static final ObjectMapper JSON =
      new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  private StoredProfile() {}

  /** Empty if there is none, or it is damaged or of an unknown version. */
  public static Optional<Profile> read(@Nullable ObjectNode stored) {
    try {
      return Optional.ofNullable(stored == null ? null : JSON.treeToValue(stored, Profile.class));
    } catch (JsonProcessingException e) {
      return Optional.empty();
    }
  }
}
