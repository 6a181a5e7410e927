package dev.sojourn.crds;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.ValidationRule;

/** A token bucket: in any t seconds at most {@code burst + rate × t} requests pass. */
public record RateLimit(
    @Required
        @ValidationRule(value = Rules.RATE, message = Rules.RATE_MESSAGE)
        @JsonPropertyDescription("Requests a second, in the long run.")
        Double rate,
    @Required
        @Min(1)
        @Max(Rules.MAX_BURST)
        @JsonPropertyDescription("Requests that may come at once, after a quiet spell.")
        Integer burst) {

  boolean hasValidRate() {
    return rate != null && rate >= Rules.MIN_RATE && rate <= Rules.MAX_RATE;
  }

  boolean withinLimits() {
    return hasValidRate() && burst != null && burst >= 1 && burst <= Rules.MAX_BURST;
  }
}
