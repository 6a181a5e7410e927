package dev.sojourn.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import org.jspecify.annotations.Nullable;

/**
 * How a new template replaces the one that serves. The server fills in no default, as the released
 * operator refuses fields that it does not know.
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record RolloutSpec(
    @JsonPropertyDescription(
            "Unset means Guarded: a new template gets a growing share of the requests for as long as its errors and SLO misses are no worse than the stable template's, and is refused otherwise. Manual holds it at percent until it is promoted or the spec changes. Immediate replaces the pods as soon as new ones are ready.")
        Strategy strategy,
    @Min(0)
        @Max(100)
        @JsonPropertyDescription(
            "The share of the requests, in percent, at which Manual holds a new template, and with which Guarded begins. Unset means 10 for Manual and 5 for Guarded, which gives at least 1.")
        @Nullable Integer percent,
    @JsonPropertyDescription(
            "Unset means true: a new template's pods run beside the stable ones, and together they may exceed maxReplicas by a quarter. With false, a stable pod stops before a new one starts, for scarce GPUs and tight quotas.")
        Boolean surge) {

  public static final RolloutSpec DEFAULT = new RolloutSpec(Strategy.GUARDED, null, true);

  /** What decides a new template's share. */
  public enum Strategy {
    @JsonProperty("Guarded")
    GUARDED,
    @JsonProperty("Manual")
    MANUAL,
    @JsonProperty("Immediate")
    IMMEDIATE
  }

  public RolloutSpec {
    strategy = requireNonNullElse(strategy, Strategy.GUARDED);
    surge = requireNonNullElse(surge, true);
  }
}
