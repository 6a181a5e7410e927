package dev.sojourn.crds;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;

/** Names a {@link CapacityPool}. */
public record PoolRef(
    @Required
        @Size(min = 1, max = Rules.MAX_OBJECT_NAME)
        @JsonPropertyDescription("The CapacityPool's name.")
        String name) {}
