package dev.sojourn.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Default;

/** How nodes are chosen for a function's pods. */
public record Placement(
    @Default("SmartSpread")
        @JsonPropertyDescription(
            "SmartSpread prefers the node where the function is predicted to run fastest, if Sojourn's scheduler is installed and the template names no other. Default leaves the choice to the cluster's scheduler.")
        Strategy strategy) {

  /** Which scheduler places the pods. */
  public enum Strategy {
    @JsonProperty("SmartSpread")
    SMART_SPREAD,
    @JsonProperty("Default")
    DEFAULT
  }

  public Placement {
    strategy = requireNonNullElse(strategy, Strategy.SMART_SPREAD);
  }
}
