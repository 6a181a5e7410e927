package dev.sojourn.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Default;
import io.fabric8.kubernetes.api.model.Condition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How far a spot job has come. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record SpotJobStatus(
    @Default("-1")
        @JsonPropertyDescription(
            "The generation of the spec that this status describes; -1 before the first.")
        long observedGeneration,
    @JsonPropertyDescription(
            "Ready, Reconciling and Stalled as kstatus reads them; at the end Complete or Failed.")
        List<Condition> conditions,
    @JsonPropertyDescription("The bid in force.") @Nullable Double bid,
    @JsonPropertyDescription(
            "The mean slowdown that the pool expected at that bid when it was placed.")
        @Nullable Double expectedSlowdown,
    @JsonPropertyDescription("The workers granted.") int workers,
    @JsonPropertyDescription("The tasks that have succeeded.") int succeeded,
    @JsonPropertyDescription("The attempts that have failed. Pre-empted ones do not count.")
        int failed,
    @JsonPropertyDescription(
            "Time lost for lack of workers: a second with half of them counts half.")
        double delaySeconds) {

  /** Of a job that no operator has seen. */
  public static final SpotJobStatus NONE = new SpotJobStatus(-1, List.of(), null, null, 0, 0, 0, 0);

  public SpotJobStatus {
    conditions = conditions == null ? List.of() : List.copyOf(conditions);
  }
}
