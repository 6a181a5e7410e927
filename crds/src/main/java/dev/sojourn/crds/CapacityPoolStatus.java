package dev.sojourn.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Default;
import io.fabric8.kubernetes.api.model.Condition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A pool's members are kept here, so that a restart of the operator changes no admission. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record CapacityPoolStatus(
    @Default("-1")
        @JsonPropertyDescription(
            "The generation of the spec that this status describes; -1 before the first.")
        long observedGeneration,
    @JsonPropertyDescription(
            "Ready and Stalled as kstatus reads them. OverRisk appears while the bound exceeds the risk, and OverflowAboveBound while the observed overflow exceeds the bound.")
        List<Condition> conditions,
    @JsonPropertyDescription("The capacity in use for admission.") @Nullable Amounts capacity,
    @JsonPropertyDescription("How far the pool is overbooked.") @Nullable Overbooking overbooking,
    @JsonPropertyDescription(
            "The admitted functions, in the order of their admission; at most 200.")
        List<PoolMember> members,
    @JsonPropertyDescription(
            "The oldest 500 functions that are refused, or whose changed spec is; the first 50 with details.")
        List<Refused> refused,
    @JsonPropertyDescription("What a spot job's bid buys; absent until a job has finished.")
        @Nullable SpotAdvice spot) {

  /** The longest that {@link #refused} gets. */
  public static final int MAX_REFUSED = 500;

  /** Of a pool that no operator has seen. */
  public static final CapacityPoolStatus NONE =
      new CapacityPoolStatus(-1, List.of(), null, null, List.of(), List.of(), null);

  /** Shares are of the pool's capacity, by each function's scarcer resource. */
  public record Overbooking(
      @JsonPropertyDescription(
              "A bound on the probability of overflow, when every member sends all that its rate limits allow.")
          double overflowBound,
      @JsonPropertyDescription("The same bound for the envelopes that the members really kept to.")
          double empiricalBound,
      @JsonPropertyDescription(
              "The share of the last hour in which the members' pods asked for more than the capacity.")
          double observedOverflow,
      @JsonPropertyDescription(
              "The share of the capacity that the members need at the tolerated risk.")
          double neededShare,
      @JsonPropertyDescription("The share that they would need without overbooking.")
          double peakShare,
      @JsonPropertyDescription("peakShare over neededShare.") double gain) {}

  /** A function that is not admitted as it stands. */
  public record Refused(
      @JsonPropertyDescription("The function's namespace/name.") String name,
      @JsonPropertyDescription("The generation of its spec that was judged.") long generation,
      @JsonPropertyDescription("The cause in one word.") String reason,
      @JsonPropertyDescription("The cause, and what would fit.") String message) {}

  public CapacityPoolStatus {
    conditions = conditions == null ? List.of() : List.copyOf(conditions);
    members = members == null ? List.of() : List.copyOf(members);
    refused = refused == null ? List.of() : List.copyOf(refused);
  }
}
