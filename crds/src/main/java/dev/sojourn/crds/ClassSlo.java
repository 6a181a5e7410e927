package dev.sojourn.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import org.jspecify.annotations.Nullable;

/** The SLO of a request class as the user wrote it. It has no defaults of its own. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ClassSlo(
    @Required
        @Size(max = Durations.MAX_LENGTH)
        @ValidationRule(value = Rules.TIME_LIMIT, message = Rules.TIME_LIMIT_MESSAGE)
        @JsonPropertyDescription("The response time that this class must stay within, such as 2s.")
        String latency,
    @ValidationRule(value = Rules.PERCENTILE, message = Rules.PERCENTILE_MESSAGE)
        @JsonPropertyDescription(
            "The percentage of this class that must be answered within the latency. Unset: as in spec.slo.")
        @Nullable Double percentile,
    @JsonPropertyDescription("Where this class's latency ends. Unset: as in spec.slo.")
        Slo.@Nullable Until until) {

  /** The SLO in force, with what is unset here taken from the function's. */
  public Slo orElse(Slo function) {
    return new Slo(
        latency,
        requireNonNullElse(percentile, function.percentile()),
        requireNonNullElse(until, function.until()));
  }
}
