package dev.sojourn.operator.workload;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.objects.FunctionDeployment;
import dev.sojourn.operator.objects.Ownership;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.ReplicaSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Makes a paused Deployment take running pods as those of its new template, and resumes it. */
final class HandOver {
  /*
   * A Deployment replaces its pods unless one of its ReplicaSets has its very template. While it
   * is paused it makes no ReplicaSet, but still scales: the one that has pods, or else the newest.
   * So the template is written together with the pause, and then:
   *
   *   1. Its old, empty ReplicaSets are parked with the function, or step 2 would start their pods.
   *   2. It gets the count of the revision's ReplicaSet, which it would otherwise scale to zero.
   *   3. Once its controller has seen that count, it gets that ReplicaSet, with its own template.
   *   4. Once its controller has numbered that ReplicaSet, it gets the old ones back and resumes.
   *
   * If the ReplicaSet is the Deployment's already, steps 3 and 4 alone change what new pods look
   * like and leave the running ones. Each step follows from what is in the cluster, so a new
   * operator carries on. The source is pkg/controller/deployment/sync.go of Kubernetes 1.37.
   *
   * Flagger instead changes the template and moves the traffic back, which starts each pod twice.
   */

  /** The Deployment controller writes it on the ReplicaSet that has the Deployment's template. */
  private static final String NUMBER_ANNOTATION = "deployment.kubernetes.io/revision";

  private final Api api;
  private final ClusterView view;

  HandOver(Api api, ClusterView view) {
    this.api = api;
    this.view = view;
  }

  /**
   * Takes the steps that are due. What it waits for is a change of an object, which brings a pass.
   *
   * @param named the revisions whose own ReplicaSets must stay with the function
   */
  Deployment advance(FunctionService function, Deployment deployment, Set<String> named) {
    String revision = FunctionDeployment.revision(deployment);
    List<ReplicaSet> sets = view.replicaSets().ofFunction(Cache.key(function));
    List<ReplicaSet> its = sets.stream().filter(set -> Ownership.owns(deployment, set)).toList();
    Optional<ReplicaSet> incoming =
        sets.stream()
            .filter(set -> RevisionReplicaSet.isOne(function, set))
            .filter(set -> RevisionReplicaSet.revision(set).equals(revision))
            .findFirst();
    if (incoming.isPresent()) {
      its.forEach(set -> park(function, set, revision));
      int count = incoming.get().getSpec().getReplicas();
      if (count != requireNonNullElse(deployment.getSpec().getReplicas(), 1)) {
        return write(deployment, spec().put("replicas", count));
      }
      if (isObserved(deployment)) {
        align(incoming.get(), deployment);
      }
      return deployment;
    }
    ReplicaSet current = current(its, revision).orElse(null);
    if (current != null && !current.getSpec().getTemplate().equals(template(deployment, current))) {
      // Of two with the same template, the Deployment would take the older.
      its.stream()
          .filter(set -> !set.equals(current) && set.getSpec().getReplicas() == 0)
          .filter(set -> RevisionReplicaSet.revision(set).equals(revision))
          .forEach(api::delete);
      align(current, deployment);
      return deployment;
    }
    if (current != null && !isNumbered(current)) {
      return deployment;
    }
    sets.stream()
        .filter(set -> Ownership.owns(function, set) && isNumbered(set))
        .filter(set -> !RevisionReplicaSet.isOne(function, set) || isSpare(set, named))
        .forEach(set -> give(set, deployment));
    return write(deployment, spec().putNull("paused"));
  }

  /** Of a Deployment's ReplicaSets, the one that runs the revision. */
  static Optional<ReplicaSet> current(List<ReplicaSet> sets, String revision) {
    return sets.stream()
        .filter(set -> RevisionReplicaSet.revision(set).equals(revision))
        .max(
            Comparator.comparing((ReplicaSet set) -> set.getSpec().getReplicas())
                .thenComparing(set -> set.getMetadata().getCreationTimestamp()));
  }

  static boolean isObserved(Deployment deployment) {
    return deployment.getStatus() != null
        && Objects.equals(
            deployment.getStatus().getObservedGeneration(),
            deployment.getMetadata().getGeneration());
  }

  private void park(FunctionService function, ReplicaSet set, String revision) {
    if (RevisionReplicaSet.revision(set).equals(revision)) {
      api.delete(set);
    } else {
      give(set, function);
    }
  }

  private void give(ReplicaSet set, HasMetadata owner) {
    var metadata = Map.of("ownerReferences", List.of(Ownership.reference(owner)));
    view.replicaSets().written(api.merge(set, Map.of("metadata", metadata)));
  }

  /** The template is copied, as a webhook may have changed the Deployment's and not this one. */
  private void align(ReplicaSet set, Deployment deployment) {
    var metadata =
        Map.of(
            "ownerReferences", List.of(Ownership.reference(deployment)),
            "annotations", JsonNodeFactory.instance.objectNode().putNull(NUMBER_ANNOTATION));
    var template = MergePatch.replacing(set.getSpec().getTemplate(), template(deployment, set));
    view.replicaSets()
        .written(
            api.merge(set, Map.of("metadata", metadata, "spec", Map.of("template", template))));
  }

  private Deployment write(Deployment deployment, ObjectNode spec) {
    Deployment written = api.merge(deployment, Map.of("spec", spec));
    view.deployments().written(written);
    return written;
  }

  private static PodTemplateSpec template(Deployment deployment, ReplicaSet set) {
    return RevisionReplicaSet.hashed(
        deployment.getSpec().getTemplate(),
        set.getMetadata().getLabels().getOrDefault(RevisionReplicaSet.HASH_LABEL, ""));
  }

  private static boolean isSpare(ReplicaSet set, Set<String> named) {
    return set.getSpec().getReplicas() == 0 && !named.contains(RevisionReplicaSet.revision(set));
  }

  private static boolean isNumbered(ReplicaSet set) {
    return set.getMetadata().getAnnotations().containsKey(NUMBER_ANNOTATION);
  }

  private static ObjectNode spec() {
    return JsonNodeFactory.instance.objectNode();
  }
}
