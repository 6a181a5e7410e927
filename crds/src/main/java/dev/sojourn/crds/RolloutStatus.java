package dev.sojourn.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.jspecify.annotations.Nullable;

/** Which templates run, and how a new one is faring. A revision names a template. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record RolloutStatus(
    @JsonPropertyDescription(
            "With one template: Proving (it has never had a ready pod), Stable, Probation or Refused. With a candidate: Waiting, Starting, Testing, Holding or Promoting. With the previous template as the candidate: Rechecking or RollingBack.")
        String phase,
    @JsonPropertyDescription(
            "The revision of the last good template, which the function's Deployment holds.")
        String stable,
    @JsonPropertyDescription("The revision that runs beside the stable one.")
        @Nullable String candidate,
    @JsonPropertyDescription("The candidate's share of the requests, from 0 to 100.") int percent,
    @JsonPropertyDescription(
            "While the stable template is on probation, the revision to go back to.")
        @Nullable String previous,
    @JsonPropertyDescription("The spec's revision, if it has been refused.")
        @Nullable String refused,
    @JsonPropertyDescription("Why it was refused: Errors, SloMisses or NeverReady.")
        @Nullable String reason,
    @JsonPropertyDescription("What is happening and why, with the figures.") String message,
    @JsonPropertyDescription(
            "What the rollout resumes from after a restart. It carries its own format version.")
        @Nullable ObjectNode state) {

  public static final String PROVING = "Proving";
  public static final String STABLE = "Stable";
  public static final String PROBATION = "Probation";
  public static final String REFUSED = "Refused";
  public static final String WAITING = "Waiting";
  public static final String STARTING = "Starting";
  public static final String TESTING = "Testing";
  public static final String HOLDING = "Holding";
  public static final String PROMOTING = "Promoting";
  public static final String RECHECKING = "Rechecking";
  public static final String ROLLING_BACK = "RollingBack";
}
