package dev.sojourn.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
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
    @JsonPropertyDescription("The limit in force for each pod, given or learned.")
        @Nullable Integer concurrency) {}
