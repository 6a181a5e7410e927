package dev.sojourn.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import org.jspecify.annotations.Nullable;

/** The CPU limit that a function needs. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record CpuStatus(
    @JsonPropertyDescription(
            "The CPU time that the pods use for each request, their background work included.")
        String timePerRequest,
    @JsonPropertyDescription(
            "The least limit, in steps of 10m, that holds the SLO at the present load on each pod. Absent if the model does not apply, or no limit would do.")
        @Nullable String recommendedLimit,
    @JsonPropertyDescription(
            "The latency at the SLO's percentile that is predicted at the recommended limit.")
        @Nullable String predictedLatency,
    @JsonPropertyDescription(
            "True if the present limit misses the SLO however many pods run, and a higher one would not.")
        boolean limitBreaksSlo,
    @JsonPropertyDescription("The advice in plain words.") String message) {}
