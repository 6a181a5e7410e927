package dev.sojourn.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.IntOrString;
import io.fabric8.kubernetes.api.model.LabelSelector;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Absent fields take the same defaults here as at the API server. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record CapacityPoolSpec(
    @JsonPropertyDescription(
            "The pool's size. What is left out is the sum of what the selected nodes can allocate, over those that are ready and schedulable.")
        @Nullable Capacity capacity,
    @JsonPropertyDescription(
            "The labels of the pool's nodes; unset, all nodes. They are added to the nodeSelector of its functions' and spot jobs' pods.")
        Map<String, String> nodeSelector,
    @JsonPropertyDescription(
            "The namespaces that may join the pool; unset, all. Narrowing it evicts no function.")
        @Nullable LabelSelector namespaceSelector,
    @Default("0.001")
        @ValidationRule(
            value = "self >= 0.0 && self <= 0.5",
            message = "must be from 0 to 0.5, such as 0.001")
        @JsonPropertyDescription(
            "The tolerated probability that the functions' pods ask for more than the capacity. With 0 the pool is never overbooked.")
        Double overflowRisk) {

  /** The quantities stay text, so that a mistyped one cannot stop the list of pools being read. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Capacity(
      @JsonPropertyDescription("Cores, such as 64 or 500m.") @Nullable IntOrString cpu,
      @JsonPropertyDescription("Bytes, such as 128Gi.") @Nullable IntOrString memory) {}

  public CapacityPoolSpec {
    nodeSelector = nodeSelector == null ? Map.of() : Map.copyOf(nodeSelector);
    overflowRisk = requireNonNullElse(overflowRisk, 0.001);
  }
}
