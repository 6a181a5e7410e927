package dev.sojourn.operator.workload;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.objects.FunctionDeployment;
import dev.sojourn.operator.objects.FunctionEvent;
import dev.sojourn.operator.objects.JsonSubset;
import dev.sojourn.operator.objects.Ownership;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.DeploymentSpec;
import io.fabric8.kubernetes.api.model.apps.ReplicaSet;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.net.HttpURLConnection;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes all of a function's Deployment but its count. A new template is written with a pause,
 * which {@link HandOver} ends.
 */
final class DeploymentWriter {
  private static final Logger LOG = LoggerFactory.getLogger(DeploymentWriter.class);
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Api api;
  private final ClusterView view;
  private final InstantSource clock;

  DeploymentWriter(Api api, ClusterView view, InstantSource clock) {
    this.api = api;
    this.view = view;
    this.clock = clock;
  }

  static boolean isPaused(Deployment deployment) {
    return Boolean.TRUE.equals(deployment.getSpec().getPaused());
  }

  /** {@code podsRun} says that the template's pods run already, in a ReplicaSet of their own. */
  Deployment create(Deployment desired, boolean podsRun) {
    desired.getSpec().setPaused(podsRun ? true : null);
    return written(api.apply(desired));
  }

  Deployment update(FunctionService function, Deployment actual, Deployment desired) {
    if (JsonSubset.holds(JSON.valueToTree(desired), JSON.valueToTree(actual))) {
      return actual;
    }
    DeploymentSpec spec = desired.getSpec();
    PodTemplateSpec before = actual.getSpec().getTemplate();
    boolean ourChange = !FunctionDeployment.sameTemplateWanted(actual, desired);
    Map<String, Object> patch = new HashMap<>();
    patch.put("revisionHistoryLimit", spec.getRevisionHistoryLimit());
    patch.put("strategy", spec.getStrategy());
    patch.put("template", MergePatch.replacing(before, template(function, actual, desired)));
    if (ourChange) {
      patch.put("paused", true);
    }
    // With the version, as the patch removes only what is known to be there.
    var metadata =
        Map.of(
            "labels", desired.getMetadata().getLabels(),
            "resourceVersion", actual.getMetadata().getResourceVersion());
    Deployment written;
    try {
      written = written(api.merge(actual, Map.of("metadata", metadata, "spec", patch)));
    } catch (KubernetesClientException e) {
      if (e.getCode() == HttpURLConnection.HTTP_CONFLICT) {
        // The change that came first brings another pass.
        return actual;
      }
      throw e;
    }
    if (!ourChange && !Objects.equals(before, written.getSpec().getTemplate())) {
      tellOfOverride(function);
    }
    return written;
  }

  /**
   * Keeps the annotations that the running pods were given by others, as by {@code kubectl rollout
   * restart}. Without them the Deployment would not know these pods as its template's.
   */
  private PodTemplateSpec template(
      FunctionService function, Deployment actual, Deployment desired) {
    PodTemplateSpec template = desired.getSpec().getTemplate();
    List<ReplicaSet> its =
        view.replicaSets().ofFunction(Cache.key(function)).stream()
            .filter(set -> Ownership.owns(actual, set))
            .toList();
    String revision = FunctionDeployment.revision(desired);
    return HandOver.current(its, revision)
        .filter(set -> revision.equals(FunctionDeployment.revision(actual)))
        .map(
            set ->
                template
                    .edit()
                    .editMetadata()
                    .withAnnotations(set.getSpec().getTemplate().getMetadata().getAnnotations())
                    .addToAnnotations(template.getMetadata().getAnnotations())
                    .endMetadata()
                    .build())
        .orElse(template);
  }

  private void tellOfOverride(FunctionService function) {
    String message =
        "A change to the Deployment's template was taken back. Edit the function's spec.template"
            + " instead, or run 'sojourn rollout undo "
            + function.getMetadata().getName()
            + "' to go back to an earlier one.";
    try {
      api.create(FunctionEvent.of(function, "Warning", "Overridden", message, clock.instant()));
    } catch (KubernetesClientException e) {
      LOG.warn("Could not record an Event for {}: {}", Cache.key(function), e.getMessage());
    }
  }

  private Deployment written(Deployment deployment) {
    view.deployments().written(deployment);
    return deployment;
  }
}
