package dev.sojourn.crds;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;

/** An existing Deployment that a function attaches to. */
public record WorkloadRef(
    @Required
        @Size(min = 1, max = Rules.MAX_OBJECT_NAME)
        @JsonPropertyDescription(
            "The Deployment's name, in the function's namespace. It cannot be changed.")
        String name,
    @Default("false")
        @JsonPropertyDescription(
            "Set it once all callers use the function's Service. Until then Sojourn sees only part of the load, and never goes below the replicas that it found.")
        boolean trafficMoved) {}
