package dev.sojourn.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.ValidationRule;

/** A fixed value of a metric for each pod. */
public record Target(
    @Default("Concurrency")
        @JsonPropertyDescription(
            "Concurrency counts requests in flight and waiting. RequestRate counts arrivals a second.")
        Metric metric,
    @Required
        @ValidationRule(value = Rules.POSITIVE, message = Rules.POSITIVE_MESSAGE)
        @JsonPropertyDescription("The metric's wanted mean for each pod.")
        Double value) {

  /** What is measured. */
  public enum Metric {
    @JsonProperty("Concurrency")
    CONCURRENCY,
    @JsonProperty("RequestRate")
    REQUEST_RATE
  }

  public Target {
    metric = requireNonNullElse(metric, Metric.CONCURRENCY);
  }
}
