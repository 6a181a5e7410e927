package dev.sojourn.cli.rollout;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.RolloutStatus;
import io.fabric8.kubernetes.api.model.Condition;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where a function's rollout stands. Its components are the JSON keys. */
record RolloutSummary(
    String name,
    String namespace,
    State state,
    @Nullable String phase,
    @Nullable String stable,
    @Nullable String candidate,
    double share,
    @Nullable String refused,
    String message) {

  /** The function's conditions in one word. */
  enum State {
    @JsonProperty("Progressing")
    PROGRESSING,
    @JsonProperty("Complete")
    COMPLETE,
    @JsonProperty("Held")
    HELD,
    @JsonProperty("Stalled")
    STALLED
  }

  static RolloutSummary of(FunctionService function) {
    FunctionServiceStatus status =
        requireNonNullElse(function.getStatus(), FunctionServiceStatus.NONE);
    Optional<RolloutStatus> rollout = Optional.ofNullable(status.rollout());
    Optional<Condition> ready =
        status
            .condition("Ready")
            .filter(any -> status.observedGeneration() >= function.getMetadata().getGeneration());
    State state = State.PROGRESSING;
    String message =
        ready.map(Condition::getMessage).orElse("The operator has not seen this spec yet.");
    if (ready.filter(RolloutSummary::isTrue).isPresent()) {
      boolean held = rollout.filter(on -> on.phase().equals(RolloutStatus.HOLDING)).isPresent();
      state = held ? State.HELD : State.COMPLETE;
      message = rollout.map(RolloutStatus::message).orElse(message);
    } else if (ready.isPresent()
        && status.condition("Stalled").filter(RolloutSummary::isTrue).isPresent()) {
      state = State.STALLED;
    }
    return new RolloutSummary(
        function.getMetadata().getName(),
        function.getMetadata().getNamespace(),
        state,
        rollout.map(RolloutStatus::phase).orElse(null),
        rollout.map(RolloutStatus::stable).orElse(null),
        rollout.map(RolloutStatus::candidate).orElse(null),
        rollout.map(RolloutStatus::percent).orElse(0) / 100.0,
        rollout.map(RolloutStatus::refused).orElse(null),
        message.replaceAll("\\p{Cc}", " "));
  }

  String text() {
    return switch (state) {
          case PROGRESSING -> name + " is rolling out. ";
          case COMPLETE -> name + " is rolled out. ";
          case HELD -> name + " waits to be promoted. ";
          case STALLED -> name + " is stalled. ";
        }
        + message;
  }

  private static boolean isTrue(Condition condition) {
    return "True".equals(condition.getStatus());
  }
}
