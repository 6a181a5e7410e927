package dev.sojourn.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the user asks for. Absent fields take the same defaults here as at the API server.
 *
 * <p>The template stays raw JSON: its schema would outgrow {@code kubectl apply}, and a mistyped
 * value in one function must not stop the list of all functions from being read.
 */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
@ValidationRule(value = Rules.SLO_WITHIN_TIMEOUT, message = Rules.SLO_WITHIN_TIMEOUT_MESSAGE)
@ValidationRule(
    value = Rules.CLASSES_WITHIN_TIMEOUT,
    message = Rules.CLASSES_WITHIN_TIMEOUT_MESSAGE)
@ValidationRule(value = Rules.ONE_WORKLOAD, message = Rules.ONE_WORKLOAD_MESSAGE)
@ValidationRule(value = Rules.SAME_WORKLOAD, message = Rules.SAME_WORKLOAD_MESSAGE)
@ValidationRule(value = Rules.POOL_NEEDS_TEMPLATE, message = Rules.POOL_NEEDS_TEMPLATE_MESSAGE)
@ValidationRule(
    value = Rules.ROLLOUT_NEEDS_TEMPLATE,
    message = Rules.ROLLOUT_NEEDS_TEMPLATE_MESSAGE)
public record FunctionServiceSpec(
    @Required @JsonPropertyDescription("The latency that the function must deliver.") Slo slo,
    @JsonPropertyDescription(
            "An ordinary pod template, of at most 64 KiB as JSON. Requests go to the first port named http, h2c or grpc (the last two mean HTTP/2), else to the first port, else to 8080; a sidecar that a webhook adds later does not count. That container is told its port in PORT, and gets a TCP readiness check if it has none. Sojourn removes a pod only once its requests have ended. Unless that container has a preStop hook of its own, a stopping pod sleeps for 2 seconds before SIGTERM; for an eviction to cut no longer request, the function must finish its requests on SIGTERM.")
        @Nullable ObjectNode template,
    @JsonPropertyDescription(
            "In place of a template: an existing Deployment to scale. Its template and its Services are left alone, so in its own rollouts its pods must finish their requests on SIGTERM, and the function needs a name that no Service has. Deleting the function restores the replica count.")
        @Nullable WorkloadRef workloadRef,
    @Default("{}") @JsonPropertyDescription("How the replica count is chosen.") Scaling scaling,
    @Default("30s")
        @Size(max = Durations.MAX_LENGTH)
        @ValidationRule(value = Rules.TIME_LIMIT, message = Rules.TIME_LIMIT_MESSAGE)
        @JsonPropertyDescription(
            "How long a request may wait for the start of its response, before the gateway answers 504.")
        String timeout,
    @Size(max = Rules.MAX_PATHS)
        @ValidationRule(value = Rules.PATHS, message = Rules.PATHS_MESSAGE)
        @JsonPropertyDescription(
            "Exact paths, such as a load balancer's health check, that neither wake the function nor keep it warm.")
        List<String> healthPaths,
    @JsonPropertyDescription(
            "Limits the callers, by a NetworkPolicy on the function's gateway port. Unset: anyone, as for any Service.")
        @Nullable AllowFrom allowFrom,
    @JsonPropertyDescription("Merges inference requests into batches as large as the SLO allows.")
        @Nullable Batching batching,
    @Size(max = Rules.MAX_RATE_LIMITS)
        @JsonPropertyDescription(
            "One token bucket, or two: a sustained rate and a peak. A request must pass each, over all gateways together, or gets 429.")
        List<RateLimit> rateLimits,
    @JsonPropertyDescription(
            "A pool to be admitted to. The function starts only once the condition Admitted is true. It should set rateLimits and scaling.concurrency, or it counts for more than it needs.")
        @Nullable PoolRef poolRef,
    @Default("false")
        @JsonPropertyDescription(
            "Sends each request to a pod in its caller's zone until those are full, for functions that are slower for other zones' callers. Each zone keeps a reserve against what spills over.")
        boolean zoneAffinity,
    @Default("{}") @JsonPropertyDescription("How nodes are chosen for the pods.")
        Placement placement,
    @Size(max = Rules.MAX_CLASSES)
        @ValidationRule(value = Rules.UNIQUE_CLASSES, message = Rules.UNIQUE_CLASSES_MESSAGE)
        @JsonPropertyDescription(
            "Up to 16 kinds of request that each have their own SLO, metrics and learned cost. The first class that matches a request wins. The other requests form the class named default, which falls under spec.slo.")
        List<RequestClass> requestClasses,
    // The server must not fill in this default, for the same reason as that of slo.until.
    @JsonPropertyDescription(
            "Which waiting request gets the next free slot. Unset means Deadline: the most urgent of those that can still be on time, while late ones get the slots that are left; a request also waits rather than share a busy core. Fifo: the oldest, and every pod is filled to its concurrency.")
        QueueOrder queueOrder,
    @JsonPropertyDescription("How a changed template is released. Unset means a guarded rollout.")
        @Nullable RolloutSpec rollout) {

  public FunctionServiceSpec {
    scaling = requireNonNullElse(scaling, Scaling.DEFAULT);
    timeout = requireNonNullElse(timeout, "30s");
    healthPaths =
        healthPaths == null ? List.of() : healthPaths.stream().filter(Objects::nonNull).toList();
    rateLimits =
        rateLimits == null ? List.of() : rateLimits.stream().filter(Objects::nonNull).toList();
    placement = requireNonNullElse(placement, new Placement(Placement.Strategy.SMART_SPREAD));
    requestClasses =
        requestClasses == null
            ? List.of()
            : requestClasses.stream().filter(Objects::nonNull).toList();
    queueOrder = requireNonNullElse(queueOrder, QueueOrder.DEADLINE);
  }

  /** A function with the default rollout. */
  public FunctionServiceSpec(
      Slo slo,
      @Nullable ObjectNode template,
      @Nullable WorkloadRef workloadRef,
      Scaling scaling,
      String timeout,
      List<String> healthPaths,
      @Nullable AllowFrom allowFrom,
      @Nullable Batching batching,
      List<RateLimit> rateLimits,
      @Nullable PoolRef poolRef,
      boolean zoneAffinity,
      Placement placement,
      List<RequestClass> requestClasses,
      QueueOrder queueOrder) {
    this(
        slo,
        template,
        workloadRef,
        scaling,
        timeout,
        healthPaths,
        allowFrom,
        batching,
        rateLimits,
        poolRef,
        zoneAffinity,
        placement,
        requestClasses,
        queueOrder,
        null);
  }

  /** A function without request classes, and with the default order. */
  public FunctionServiceSpec(
      Slo slo,
      @Nullable ObjectNode template,
      @Nullable WorkloadRef workloadRef,
      Scaling scaling,
      String timeout,
      List<String> healthPaths,
      @Nullable AllowFrom allowFrom,
      @Nullable Batching batching,
      List<RateLimit> rateLimits,
      @Nullable PoolRef poolRef,
      boolean zoneAffinity,
      Placement placement) {
    this(
        slo,
        template,
        workloadRef,
        scaling,
        timeout,
        healthPaths,
        allowFrom,
        batching,
        rateLimits,
        poolRef,
        zoneAffinity,
        placement,
        List.of(),
        QueueOrder.DEADLINE);
  }

  /** The SLO in force for a request class. Any name that is no class's gets the function's own. */
  public Slo sloOf(String requestClass) {
    return requestClasses.stream()
        .filter(given -> given.name().equals(requestClass))
        .findFirst()
        .map(given -> given.slo().orElse(slo))
        .orElse(slo);
  }

  public double timeoutSeconds() {
    return Durations.seconds(timeout);
  }

  /**
   * A fresh, typed copy of the template. Unknown fields are kept as additional properties.
   *
   * @throws IllegalArgumentException with a message for the user, if it is no pod template
   */
  public PodTemplateSpec podTemplate() {
    if (template == null) {
      throw new IllegalArgumentException(
          "spec.template: is needed here, and a workloadRef cannot stand in");
    }
    return PodTemplates.read(template);
  }
}
