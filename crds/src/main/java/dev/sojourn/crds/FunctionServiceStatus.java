package dev.sojourn.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fabric8.generator.annotation.Default;
import io.fabric8.kubernetes.api.model.Condition;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the operator has seen, decided and learned. Its conditions follow kstatus. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record FunctionServiceStatus(
    @Default("-1")
        @JsonPropertyDescription(
            "The generation of the spec that this status describes; -1 before the first.")
        long observedGeneration,
    @JsonPropertyDescription(
            "Ready, Reconciling and Stalled as kstatus reads them, and SloMet and SloAttainable, which do not affect them. ScalingActive and ScalingLimited appear while something restrains the count, and CpuLimitSufficient while the CPU limit breaks the SLO. Admitted appears with a poolRef. A function scaled to zero is Ready.")
        List<Condition> conditions,
    @JsonPropertyDescription("Where callers in the cluster reach the function.")
        @Nullable String url,
    @JsonPropertyDescription("The SLO in short, such as 300ms@95.") @Nullable String slo,
    @JsonPropertyDescription("The pods ordered.") int replicas,
    @JsonPropertyDescription("The pods that are ready.") int readyReplicas,
    @JsonPropertyDescription("The autoscaler's last decision.") @Nullable DecisionStatus decision,
    @JsonPropertyDescription(
            "The CPU limit that the function needs, once it has served some requests. It needs node agents with host access. The message says when the pods keep several threads busy, to which the model does not apply; heavy throttling can hide that. Sojourn changes no resources by itself.")
        @Nullable CpuStatus cpu,
    @JsonPropertyDescription("The revision of the template that the profile was learned on.")
        @Nullable String profileRevision,
    @JsonPropertyDescription(
            "What the autoscaler has learned, from which it resumes after a restart. It carries its own format version.")
        @Nullable ObjectNode profile,
    @JsonPropertyDescription(
            "Which templates run, and how a new one is faring. A function with a workloadRef has none.")
        @Nullable RolloutStatus rollout) {

  /** Of a function that no operator has seen. */
  public static final FunctionServiceStatus NONE =
      new FunctionServiceStatus(-1, List.of(), null, null, 0, 0, null, null, null, null);

  public FunctionServiceStatus {
    conditions = conditions == null ? List.of() : List.copyOf(conditions);
  }

  /** One without a rollout. */
  public FunctionServiceStatus(
      long observedGeneration,
      List<Condition> conditions,
      @Nullable String url,
      @Nullable String slo,
      int replicas,
      int readyReplicas,
      @Nullable DecisionStatus decision,
      @Nullable CpuStatus cpu,
      @Nullable String profileRevision,
      @Nullable ObjectNode profile) {
    this(
        observedGeneration,
        conditions,
        url,
        slo,
        replicas,
        readyReplicas,
        decision,
        cpu,
        profileRevision,
        profile,
        null);
  }

  /** The condition of a type, such as Ready. */
  public Optional<Condition> condition(String type) {
    return conditions.stream().filter(condition -> type.equals(condition.getType())).findFirst();
  }
}
