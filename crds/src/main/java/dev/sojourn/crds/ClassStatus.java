package dev.sojourn.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import org.jspecify.annotations.Nullable;

/** How one request class has fared against its own SLO, and what its requests cost. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ClassStatus(
    @JsonPropertyDescription("The class; default stands for the requests that match no other.")
        String name,
    @JsonPropertyDescription("Whether it meets its SLO.") boolean sloMet,
    @JsonPropertyDescription("Its requests a second.") double requestRate,
    @JsonPropertyDescription("The share of its requests, from 0 to 1, that missed its SLO.")
        double missRatio,
    @JsonPropertyDescription("The share of its requests, from 0 to 1, that got an error.")
        double errorRatio,
    @JsonPropertyDescription("Its recent latency at its SLO's percentile.")
        @Nullable String observedLatency,
    @JsonPropertyDescription("The learned mean time that a pod takes for one of its requests.")
        @Nullable String serviceTime) {}
