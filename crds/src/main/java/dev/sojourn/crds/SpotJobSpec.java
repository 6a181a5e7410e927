package dev.sojourn.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import org.jspecify.annotations.Nullable;

/** The template stays raw JSON, as a function's does. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@ValidationRule(
    value = "has(self.bid) != has(self.targetSlowdown)",
    message = "needs either bid or targetSlowdown")
@ValidationRule(
    value = "self.tasks == oldSelf.tasks && self.poolRef == oldSelf.poolRef",
    message = "tasks and poolRef cannot be changed")
public record SpotJobSpec(
    @Required @JsonPropertyDescription("The pool whose idle capacity is used.") PoolRef poolRef,
    @Required
        @Min(1)
        @Max(100_000)
        @JsonPropertyDescription(
            "Each task is one pod, which finds its number from 0 in JOB_COMPLETION_INDEX. One that fails is tried three more times.")
        Integer tasks,
    @Default("1")
        @Min(1)
        @Max(1000)
        @JsonPropertyDescription(
            "The most tasks to run at once. The job runs on fewer when fewer fit.")
        Integer workers,
    @Min(0)
        @Max(1)
        @JsonPropertyDescription(
            "Higher bids are served first; of equal bids, the older job. Sojourn charges nothing for it.")
        @Nullable Double bid,
    @ValidationRule(value = "self >= 1.0", message = "must be at least 1, which the top bid gets")
        @JsonPropertyDescription(
            "In place of a bid: the least bid is taken for which the pool expects this slowdown.")
        @Nullable Double targetSlowdown,
    @Required
        @JsonPropertyDescription(
            "An ordinary pod template of at most 64 KiB as JSON, which must request CPU or memory. Its restartPolicy is always Never, and its terminationGracePeriodSeconds 5 unless set, and at most 30. A change has no effect once the Job exists.")
        ObjectNode template) {

  public SpotJobSpec {
    workers = requireNonNullElse(workers, 1);
  }

  /**
   * A fresh, typed copy of the template.
   *
   * @throws IllegalArgumentException with a message for the user, if it is no pod template
   */
  public PodTemplateSpec podTemplate() {
    return PodTemplates.read(template);
  }
}
