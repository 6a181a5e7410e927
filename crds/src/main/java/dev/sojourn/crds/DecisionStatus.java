package dev.sojourn.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A replica count with its reason, and the prediction behind it beside what was observed. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record DecisionStatus(
    @JsonPropertyDescription("The pods that the autoscaler wants.") int replicas,
    @JsonPropertyDescription("Why, in plain words.") String reason,
    @JsonPropertyDescription("Requests a second.") double requestRate,
    @JsonPropertyDescription("The recent latency at the SLO's percentile.")
        @Nullable String observedLatency,
    @JsonPropertyDescription("The latency that the model predicts at the SLO's percentile.")
        @Nullable String predictedLatency,
    @JsonPropertyDescription(
            "The share of requests, from 0 to 1, that the model predicts will miss the SLO's latency.")
        @Nullable Double predictedMissRatio,
    @JsonPropertyDescription("The mean number of ready pods that the model predicts.")
        @Nullable Double predictedReplicas,
    @JsonPropertyDescription("The requests a second for each pod that the model chose.")
        @Nullable Double targetRate,
    @JsonPropertyDescription("The limit in force for each pod, given or learned.")
        @Nullable Integer concurrency,
    @JsonPropertyDescription("False if requests are too slow for the SLO even with a pod each.")
        boolean sloAttainable,
    @JsonPropertyDescription(
            "The latency at the SLO's percentile that a pod for each request would give.")
        @Nullable String leastLatency,
    @JsonPropertyDescription("The keep-warm time in force, given or chosen.")
        @Nullable String keepWarm,
    @JsonPropertyDescription(
            "The share of requests, from 0 to 1, predicted to find no pod at that keep-warm time, or in mode PerRequest to cause a start.")
        @Nullable Double predictedColdStartProbability,
    @JsonPropertyDescription(
            "The share of requests that found no pod, or in mode PerRequest no idle one. There a busy pod may serve them before the new one has started.")
        @Nullable Double observedColdStartProbability,
    @JsonPropertyDescription(
            "The learned number of further slots in each pod, beyond its concurrency, for streams past their first byte and for requests that wait for a slow caller. Absent if there are none.")
        @Nullable Integer streamSlots,
    @JsonPropertyDescription(
            "The share of requests, from 0 to 1, that missed their SLO by being late or by an error, over the last minute that had requests. Absent before the first request.")
        @Nullable Double missRatio,
    @JsonPropertyDescription(
            "The share of the same requests, from 0 to 1, that got an error which was not the caller's own.")
        @Nullable Double errorRatio,
    @JsonPropertyDescription("The error ratio in short, such as 2.5%.") @Nullable String errors,
    @JsonInclude(JsonInclude.Include.NON_EMPTY)
        @JsonPropertyDescription(
            "The figures of each request class, if the function has any, over the same minute.")
        List<ClassStatus> requestClasses) {

  public DecisionStatus {
    requestClasses = requestClasses == null ? List.of() : List.copyOf(requestClasses);
  }

  /** A decision without stream slots, taken before any request's outcome is known. */
  public DecisionStatus(
      int replicas,
      String reason,
      double requestRate,
      @Nullable String observedLatency,
      @Nullable String predictedLatency,
      @Nullable Double predictedMissRatio,
      @Nullable Double predictedReplicas,
      @Nullable Double targetRate,
      @Nullable Integer concurrency,
      boolean sloAttainable,
      @Nullable String leastLatency,
      @Nullable String keepWarm,
      @Nullable Double predictedColdStartProbability,
      @Nullable Double observedColdStartProbability) {
    this(
        replicas,
        reason,
        requestRate,
        observedLatency,
        predictedLatency,
        predictedMissRatio,
        predictedReplicas,
        targetRate,
        concurrency,
        sloAttainable,
        leastLatency,
        keepWarm,
        predictedColdStartProbability,
        observedColdStartProbability,
        null,
        null,
        null,
        null,
        List.of());
  }
}
