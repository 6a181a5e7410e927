package dev.sojourn.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.util.List;

/** The parts of a function's spec that decide how much of a pool it may take. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record PoolClaim(
    @JsonPropertyDescription("One pod's requests.") Amounts pod,
    @JsonPropertyDescription("Requests for each pod; 1 when the spec leaves it to be learned.")
        int concurrency,
    @JsonPropertyDescription("As in the spec.") int minReplicas,
    @JsonPropertyDescription("As in the spec.") int maxReplicas,
    @JsonPropertyDescription("As in the spec. Without any, the function counts at maxReplicas.")
        List<Bucket> rateLimits,
    @JsonPropertyDescription("The timeout.") double timeoutSeconds,
    @JsonPropertyDescription(
            "The SLO's latency, which stands in for the service time until that is measured.")
        double sloSeconds,
    @JsonPropertyDescription("The SLO's percentile, from 0 to 1.") double sloQuantile) {

  /** At most {@code burst + rate × t} requests in any t seconds. */
  public record Bucket(
      @JsonPropertyDescription("Requests at once.") double burst,
      @JsonPropertyDescription("Requests a second.") double rate) {}

  public PoolClaim {
    rateLimits = rateLimits == null ? List.of() : List.copyOf(rateLimits);
  }

  /**
   * Reads the claim from a spec.
   *
   * @throws IllegalArgumentException with a message for the user, if the template cannot be read
   */
  public static PoolClaim of(FunctionServiceSpec spec) {
    return new PoolClaim(
        Amounts.requestedBy(spec.podTemplate().getSpec()),
        requireNonNullElse(spec.scaling().concurrency(), 1),
        spec.scaling().minReplicas(),
        spec.scaling().maxReplicas(),
        spec.rateLimits().stream().map(limit -> new Bucket(limit.burst(), limit.rate())).toList(),
        spec.timeoutSeconds(),
        spec.slo().latencySeconds(),
        spec.slo().quantile());
  }
}
