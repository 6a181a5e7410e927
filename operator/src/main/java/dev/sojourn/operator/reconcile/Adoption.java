package dev.sojourn.operator.reconcile;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.WorkloadRef;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.cluster.PodState;
import dev.sojourn.operator.cluster.PodWatch;
import dev.sojourn.operator.objects.Attachment;
import dev.sojourn.operator.objects.FunctionDeployment;
import dev.sojourn.operator.workload.Drain;
import io.fabric8.kubernetes.api.model.LabelSelector;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Attaches one function to the Deployment that it names, and undoes that when the function goes.
 * Gateways find pods by their label, which each pod is given as it appears.
 */
final class Adoption implements AutoCloseable {
  /** Between looks for an HPA, which is not watched. */
  static final Duration RECHECK = Duration.ofSeconds(30);

  static final String SCALED_BY_HPA = "ScaledByHpa";

  private static final String FINALIZER = Names.GROUP + "/detach";

  private final Api api;
  private final ClusterView view;
  private final Runnable onNewPod;
  private @Nullable PodWatch unlabelled;
  private @Nullable LabelSelector watched;

  private Optional<String> rival = Optional.empty();
  private Instant rivalCheckedAt = Instant.MIN;

  Adoption(Api api, ClusterView view, Runnable onNewPod) {
    this.api = api;
    this.view = view;
    this.onNewPod = onNewPod;
  }

  Deployment attach(FunctionService function, WorkloadRef reference, Instant now) {
    String namespace = function.getMetadata().getNamespace();
    try {
      Deployment deployment =
          view.deployments()
              .get(Names.key(namespace, reference.name()))
              .or(() -> api.fetch(Deployment.class, namespace, reference.name()))
              .orElseThrow(
                  () ->
                      ReconcileException.permanent(
                          "WorkloadMissing", "There is no Deployment " + reference.name() + "."));
      requireUnclaimed(function, deployment);
      if (Attachment.holds(function, deployment)) {
        // Before the check, so that an HPA added later stops the scaling and not the routing.
        labelPods(function, deployment);
      }
      requireNoRival(function, deployment, now);
      return mark(function, deployment);
    } catch (KubernetesClientException e) {
      throw ReconcileException.of(Deployment.class, e);
    }
  }

  /** Gives up the count if the user or an HPA has taken it. Call it once no write is under way. */
  void giveBack(FunctionService function) {
    Deployment deployment = view.deploymentOf(function).orElse(null);
    if (deployment != null && (function.getSpec().scaling().recommendOnly() || rival.isPresent())) {
      try {
        Attachment.givingBack(deployment)
            .ifPresent(patch -> view.deployments().written(api.merge(deployment, patch)));
      } catch (KubernetesClientException e) {
        throw ReconcileException.of(Deployment.class, e);
      }
    }
  }

  /** Call it once the function is no longer scaled. */
  static void detach(FunctionService function, Api api, ClusterView view) {
    if (!function.hasFinalizer(FINALIZER)) {
      return;
    }
    view.deploymentOf(function)
        .ifPresent(deployment -> api.merge(deployment, Attachment.undoing(deployment)));
    var labels = JsonNodeFactory.instance.objectNode().putNull(Names.FUNCTION_LABEL);
    var annotations = Drain.cancellation().putNull(Names.SERVING_CONTAINER_ANNOTATION);
    view.pods()
        .ofFunction(Cache.key(function))
        .forEach(
            pod ->
                api.merge(
                    pod, Map.of("metadata", Map.of("labels", labels, "annotations", annotations))));
    setFinalizers(
        api,
        function,
        function.getFinalizers().stream().filter(name -> !name.equals(FINALIZER)).toList());
  }

  @Override
  public void close() {
    if (unlabelled != null) {
      unlabelled.stop().run();
    }
  }

  private static void requireUnclaimed(FunctionService function, Deployment deployment) {
    String holder = deployment.getMetadata().getLabels().get(Names.FUNCTION_LABEL);
    if (holder != null && !holder.equals(function.getMetadata().getName())) {
      throw ReconcileException.permanent(
          "WorkloadTaken",
          "The Deployment "
              + deployment.getMetadata().getName()
              + " belongs to the function "
              + holder
              + ".");
    }
  }

  private void requireNoRival(FunctionService function, Deployment deployment, Instant now) {
    if (function.getSpec().scaling().recommendOnly()) {
      rivalCheckedAt = Instant.MIN;
      return;
    }
    String name = deployment.getMetadata().getName();
    if (!now.isBefore(rivalCheckedAt.plus(RECHECK))) {
      rival = Hpas.scaling(deployment, api);
      rivalCheckedAt = now;
    }
    if (rival.isPresent()) {
      throw ReconcileException.permanent(
          SCALED_BY_HPA,
          "The HorizontalPodAutoscaler "
              + rival.get()
              + " scales the Deployment "
              + name
              + ". Delete it, or set scaling.recommendOnly.");
    }
  }

  private Deployment mark(FunctionService function, Deployment deployment) {
    if (!function.hasFinalizer(FINALIZER)) {
      setFinalizers(
          api,
          function,
          Stream.concat(function.getFinalizers().stream(), Stream.of(FINALIZER)).toList());
    }
    Optional<Deployment> marked =
        Attachment.marking(function, deployment).map(patch -> api.merge(deployment, patch));
    marked.ifPresent(view.deployments()::written);
    return marked.orElse(deployment);
  }

  private void labelPods(FunctionService function, Deployment deployment) {
    LabelSelector selector = deployment.getSpec().getSelector();
    if (unlabelled == null || !selector.equals(watched)) {
      close();
      unlabelled =
          api.watchPods(
              deployment.getMetadata().getNamespace(),
              selector
                  .edit()
                  .addNewMatchExpression()
                  .withKey(Names.FUNCTION_LABEL)
                  .withOperator("DoesNotExist")
                  .endMatchExpression()
                  .build(),
              (pod, deleted) -> onNewPod.run());
      watched = selector;
    }
    var marks =
        Map.of(
            "labels",
            Map.of(Names.FUNCTION_LABEL, function.getMetadata().getName()),
            "annotations",
            FunctionDeployment.servingContainer(deployment.getSpec().getTemplate().getSpec()));
    Cache<Pod> pods = unlabelled.pods();
    for (Pod pod : pods.all()) {
      if (Attachment.runs(deployment, pod)
          && !PodState.terminating(pod)
          && !pod.getMetadata().getLabels().containsKey(Names.FUNCTION_LABEL)) {
        pods.written(api.merge(pod, Map.of("metadata", marks)));
      }
    }
  }

  /** The list is replaced whole, so the version guards the entries of others. */
  private static void setFinalizers(Api api, FunctionService function, List<String> finalizers) {
    api.merge(
        function,
        Map.of(
            "metadata",
            Map.of(
                "finalizers",
                finalizers,
                "resourceVersion",
                function.getMetadata().getResourceVersion())));
  }
}
