package dev.sojourn.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.util.List;

/** A function that a pool has admitted. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record PoolMember(
    @JsonPropertyDescription("The function's namespace/name.") String name,
    @JsonPropertyDescription("Its uid; a later function of the same name applies anew.") String uid,
    @JsonPropertyDescription("What it was admitted with.") PoolClaim claim,
    @JsonPropertyDescription("The most pods that were lately starting, idle or stopping at once.")
        double sparePods,
    @JsonPropertyDescription(
            "Token buckets that its last five minutes of requests kept to, but for the pool's risk.")
        List<PoolClaim.Bucket> observedEnvelope) {

  public PoolMember {
    observedEnvelope = observedEnvelope == null ? List.of() : List.copyOf(observedEnvelope);
  }
}
