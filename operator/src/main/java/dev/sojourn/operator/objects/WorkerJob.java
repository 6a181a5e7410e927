package dev.sojourn.operator.objects;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.Amounts;
import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.SpotJob;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.batch.v1.JobBuilder;
import org.jspecify.annotations.Nullable;

/** Builds the batch Job that runs a spot job's tasks. */
public final class WorkerJob {
  private static final int RETRIES = 3;

  /** A function may be waiting for the room. */
  private static final long DEFAULT_GRACE_SECONDS = 5;

  /** The default of Kubernetes, so that a template copied from a running pod passes. */
  private static final long MAX_GRACE_SECONDS = 30;

  private WorkerJob() {}

  /**
   * It starts with no workers. They are granted and taken back through its parallelism, and the Job
   * controller counts no pod that it removes for that reason as failed.
   *
   * @param priorityClass lets the scheduler evict workers too, when a node is really full
   * @throws IllegalArgumentException with a message for the user, if the template cannot be used
   */
  public static Job of(SpotJob spot, CapacityPool pool, @Nullable String priorityClass) {
    PodTemplateSpec template = spot.getSpec().podTemplate();
    PodSpec pod = template.getSpec();
    if (Amounts.requestedBy(pod).equals(Amounts.ZERO)) {
      throw new IllegalArgumentException(
          "spec.template: must request CPU or memory, by which the pool counts workers");
    }
    long grace = requireNonNullElse(pod.getTerminationGracePeriodSeconds(), DEFAULT_GRACE_SECONDS);
    if (grace > MAX_GRACE_SECONDS) {
      throw new IllegalArgumentException(
          "spec.template.spec.terminationGracePeriodSeconds: must be at most "
              + MAX_GRACE_SECONDS
              + ", as a function may be waiting for the worker's room");
    }
    pod.setRestartPolicy("Never");
    pod.setTerminationGracePeriodSeconds(grace);
    if (priorityClass != null) {
      pod.setPriorityClassName(priorityClass);
    }
    PoolNodes.confine(pod, pool.getSpec().nodeSelector());
    return new JobBuilder()
        .withMetadata(Ownership.ownedBy(spot, spot.getMetadata().getName()).build())
        .withNewSpec()
        .withCompletionMode("Indexed")
        .withCompletions(spot.getSpec().tasks())
        .withParallelism(0)
        .withBackoffLimitPerIndex(RETRIES)
        .withNewPodFailurePolicy()
        .addNewRule()
        .withAction("Ignore")
        .addNewOnPodCondition()
        .withType("DisruptionTarget")
        .withStatus("True")
        .endOnPodCondition()
        .endRule()
        .endPodFailurePolicy()
        .withTemplate(template)
        .endSpec()
        .build();
  }
}
