package dev.sojourn.specs;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.autoscaler.rollout.Rollout;
import dev.sojourn.autoscaler.rollout.Rollout.Holding;
import dev.sojourn.autoscaler.rollout.Rollout.Phase;
import dev.sojourn.autoscaler.rollout.Rollout.Promoting;
import dev.sojourn.autoscaler.rollout.Rollout.Proving;
import dev.sojourn.autoscaler.rollout.Rollout.Rechecking;
import dev.sojourn.autoscaler.rollout.Rollout.Refused;
import dev.sojourn.autoscaler.rollout.Rollout.Starting;
import dev.sojourn.autoscaler.rollout.Rollout.Steady;
import dev.sojourn.autoscaler.rollout.Rollout.Waiting;
import dev.sojourn.crds.RolloutStatus;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A rollout as a function's status keeps it. */
public final class RolloutStatuses {
  private static final int VERSION = 1;
  private static final ObjectMapper JSON =
      new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  private RolloutStatuses() {}

  public static RolloutStatus of(Rollout rollout) {
    Refused refused = rollout.refused();
    return new RolloutStatus(
        phase(rollout),
        rollout.stable(),
        rollout.candidate(),
        rollout.percent(),
        rollout.previous(),
        refused == null ? null : refused.revision(),
        refused == null ? null : reason(refused),
        rollout.message(),
        rollout.equals(Rollout.steady(rollout.stable())) ? null : state(rollout));
  }

  /**
   * The rollout to resume. If its state is damaged or of an unknown version, the stable template
   * stays, and any other is tried from the beginning.
   */
  public static Optional<Rollout> read(@Nullable RolloutStatus status) {
    if (status == null || status.stable() == null) {
      return Optional.empty();
    }
    Rollout afresh = Rollout.steady(status.stable());
    ObjectNode state = status.state();
    if (state == null || state.path("version").asInt() != VERSION) {
      return Optional.of(afresh);
    }
    try {
      ObjectNode whole =
          state
              .deepCopy()
              .put("stable", status.stable())
              .put("message", requireNonNullElse(status.message(), ""));
      Rollout read = JSON.treeToValue(whole, Rollout.class);
      return Optional.of(Objects.equals(read.candidate(), status.candidate()) ? read : afresh);
    } catch (JsonProcessingException e) {
      return Optional.of(afresh);
    }
  }

  private static ObjectNode state(Rollout rollout) {
    ObjectNode state = JSON.valueToTree(rollout);
    return state.put("version", VERSION).remove(List.of("stable", "message"));
  }

  private static String reason(Refused refused) {
    return switch (refused.cause()) {
      case ERRORS -> "Errors";
      case SLO_MISSES -> "SloMisses";
      case NEVER_READY -> "NeverReady";
    };
  }

  private static String phase(Rollout rollout) {
    Phase phase = rollout.phase();
    if (phase instanceof Steady && rollout.refused() != null) {
      return RolloutStatus.REFUSED;
    } else if (phase instanceof Steady) {
      return rollout.probation() == null ? RolloutStatus.STABLE : RolloutStatus.PROBATION;
    } else if (phase instanceof Promoting) {
      return rollout.refused() == null ? RolloutStatus.PROMOTING : RolloutStatus.ROLLING_BACK;
    } else if (phase instanceof Proving) {
      return RolloutStatus.PROVING;
    } else if (phase instanceof Waiting) {
      return RolloutStatus.WAITING;
    } else if (phase instanceof Starting) {
      return RolloutStatus.STARTING;
    } else if (phase instanceof Holding) {
      return RolloutStatus.HOLDING;
    }
    return phase instanceof Rechecking ? RolloutStatus.RECHECKING : RolloutStatus.TESTING;
  }
}
