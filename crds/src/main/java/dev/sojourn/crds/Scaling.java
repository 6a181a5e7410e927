package dev.sojourn.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** How a function's replica count is chosen. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@ValidationRule(value = Rules.REPLICA_RANGE, message = Rules.REPLICA_RANGE_MESSAGE)
@ValidationRule(value = Rules.TARGET_WITH_MODE, message = Rules.TARGET_WITH_MODE_MESSAGE)
public record Scaling(
    @Default("Model")
        @JsonPropertyDescription(
            "Model learns the function and runs enough pods to hold the SLO. Target keeps a metric at a fixed value for each pod. PerRequest gives each request a pod of its own: the newest idle one or else a new one, and refuses it at maxReplicas.")
        Mode mode,
    @Default("0")
        @Min(0)
        @Max(Rules.MAX_REPLICAS)
        @JsonPropertyDescription("The fewest pods to run. With 0, an idle function has none.")
        Integer minReplicas,
    @Default("100")
        @Min(1)
        @Max(Rules.MAX_REPLICAS)
        @JsonPropertyDescription("The most pods to run.")
        Integer maxReplicas,
    @Min(1)
        @Max(Rules.MAX_CONCURRENCY)
        @JsonPropertyDescription(
            "The most requests that one pod is given at once, by all gateways together. When unset it is learned, or 1 in mode PerRequest.")
        @Nullable Integer concurrency,
    @JsonPropertyDescription("What mode Target aims at.") @Nullable Target target,
    @Default("10m")
        @Size(max = Durations.MAX_LENGTH)
        @ValidationRule(value = Rules.KEEP_WARM, message = Rules.KEEP_WARM_MESSAGE)
        @JsonPropertyDescription(
            "How long the last pod stays after the last request; in mode PerRequest, each pod after its own. With auto, the least time that keeps cold starts within the SLO's error budget.")
        String keepWarm,
    @Default("false")
        @JsonPropertyDescription(
            "Shows in status what Sojourn would do, and leaves the count to you or to an HPA.")
        boolean recommendOnly,
    @Default("false")
        @JsonPropertyDescription(
            "Holds the count where it is, even at zero. Learning and rollouts go on.")
        boolean paused,
    @Size(max = Rules.MAX_SCHEDULES)
        @JsonInclude(JsonInclude.Include.NON_EMPTY)
        @JsonPropertyDescription(
            "Windows of time with a higher minimum of pods, for peaks that you know in advance. Where several are open, the highest holds.")
        List<Schedule> schedules) {

  static final Scaling DEFAULT = new Scaling(Mode.MODEL, 0, 100, null, null, "10m", false, false);

  /** What decides the replica count. */
  public enum Mode {
    @JsonProperty("Model")
    MODEL,
    @JsonProperty("Target")
    TARGET,
    @JsonProperty("PerRequest")
    PER_REQUEST
  }

  public Scaling {
    mode = mode == null ? DEFAULT.mode : mode;
    minReplicas = minReplicas == null ? DEFAULT.minReplicas : minReplicas;
    maxReplicas = maxReplicas == null ? DEFAULT.maxReplicas : maxReplicas;
    keepWarm = keepWarm == null ? DEFAULT.keepWarm : keepWarm;
    schedules =
        schedules == null ? List.of() : schedules.stream().filter(Objects::nonNull).toList();
  }

  /** One without schedules. */
  public Scaling(
      Mode mode,
      Integer minReplicas,
      Integer maxReplicas,
      @Nullable Integer concurrency,
      @Nullable Target target,
      String keepWarm,
      boolean recommendOnly,
      boolean paused) {
    this(
        mode,
        minReplicas,
        maxReplicas,
        concurrency,
        target,
        keepWarm,
        recommendOnly,
        paused,
        List.of());
  }

  /** Empty for {@code auto}. */
  public OptionalDouble keepWarmSeconds() {
    return keepWarm.equals(Rules.AUTO)
        ? OptionalDouble.empty()
        : OptionalDouble.of(Durations.seconds(keepWarm));
  }
}
