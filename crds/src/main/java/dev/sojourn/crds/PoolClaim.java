package dev.sojourn.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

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
    @JsonPropertyDescription("The SLO's percentile, from 0 to 1.") double sloQuantile,
    @JsonPropertyDescription(
            "The longest latency of a request class, if it is above the SLO's. It then stands in for the service time.")
        @Nullable Double slowestClassSeconds) {

  /** At most {@code burst + rate × t} requests in any t seconds. */
  public record Bucket(
      @JsonPropertyDescription("Requests at once.") double burst,
      @JsonPropertyDescription("Requests a second.") double rate) {}

  public PoolClaim {
    rateLimits = rateLimits == null ? List.of() : List.copyOf(rateLimits);
  }

  /** The claim of a function without request classes. */
  public PoolClaim(
      Amounts pod,
      int concurrency,
      int minReplicas,
      int maxReplicas,
      List<Bucket> rateLimits,
      double timeoutSeconds,
      double sloSeconds,
      double sloQuantile) {
    this(
        pod,
        concurrency,
        minReplicas,
        maxReplicas,
        rateLimits,
        timeoutSeconds,
        sloSeconds,
        sloQuantile,
        null);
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
        spec.slo().quantile(),
        spec.requestClasses().stream()
            .map(given -> Durations.seconds(given.slo().latency()))
            .filter(seconds -> seconds > spec.slo().latencySeconds())
            .max(Comparator.naturalOrder())
            .orElse(null));
  }
}
