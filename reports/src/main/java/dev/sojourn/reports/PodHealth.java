package dev.sojourn.reports;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;

/**
 * What a gateway has found out about a pod that is ready.
 *
 * @param warming whether it is new, and has been failing or slower than a warm pod
 * @param fault null unless it is misbehaving
 * @param faultSeconds for how long it has been
 * @param ejected whether it is passed over for its fault. It is not while most pods have one
 * @param warmUpSeconds in the report that ends its warm-up, for how long it was slow; else null
 */
@JsonInclude(JsonInclude.Include.NON_DEFAULT)
public record PodHealth(
    boolean warming,
    @Nullable Fault fault,
    double faultSeconds,
    boolean ejected,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double warmUpSeconds) {

  public static final PodHealth HEALTHY = new PodHealth(false, null, 0, false, null);

  /** How a pod misbehaves. */
  public enum Fault {
    /** It answers with errors. */
    FAILING,
    /** It has stopped answering. */
    HUNG,
    /** It is far slower than its peers. */
    SLOW
  }

  /** The view of the gateway that has seen a fault for longer. */
  PodHealth merge(PodHealth other) {
    return equals(HEALTHY) || other.faultSeconds > faultSeconds ? other : this;
  }
}
