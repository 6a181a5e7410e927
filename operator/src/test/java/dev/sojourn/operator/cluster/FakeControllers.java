package dev.sojourn.operator.cluster;

import dev.sojourn.operator.objects.Fingerprint;
import dev.sojourn.operator.objects.Ownership;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.ReplicaSet;
import io.fabric8.kubernetes.api.model.apps.ReplicaSetBuilder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Kubernetes' Deployment and ReplicaSet controllers, and its garbage collector, on a {@link
 * FakeCluster}. It follows pkg/controller/deployment/sync.go, but a rolling update takes one step,
 * a new pod is ready at once, and a deleted one is gone at once.
 */
public final class FakeControllers {
  private static final String HASH = "pod-template-hash";
  private static final String NUMBER = "deployment.kubernetes.io/revision";

  /** The names of all pods that were ever started, in order. */
  public final List<String> started = new ArrayList<>();

  /** The names of the pods that were deleted without having been drained. */
  public final List<String> cutOff = new ArrayList<>();

  private final FakeCluster cluster;

  public FakeControllers(FakeCluster cluster) {
    this.cluster = cluster;
  }

  public void run() {
    cluster.view.deployments().all().forEach(this::sync);
    sets().stream().filter(this::lostItsDeployment).forEach(cluster::remove);
    sets().forEach(this::sync);
    cluster.view.pods().all().stream()
        .filter(
            pod ->
                PodState.terminating(pod)
                    || sets().stream().noneMatch(set -> Ownership.owns(set, pod)))
        .forEach(this::delete);
  }

  private void sync(Deployment deployment) {
    List<ReplicaSet> its =
        sets().stream()
            .filter(set -> Ownership.owns(deployment, set))
            .sorted(Comparator.comparing(set -> set.getMetadata().getCreationTimestamp()))
            .toList();
    PodTemplateSpec template = deployment.getSpec().getTemplate();
    int count = deployment.getSpec().getReplicas();
    Optional<ReplicaSet> latest =
        its.stream().filter(set -> unhashed(set).equals(template)).findFirst();
    if (Boolean.TRUE.equals(deployment.getSpec().getPaused())) {
      its.stream()
          .filter(set -> set.getSpec().getReplicas() > 0)
          .findFirst()
          .or(() -> latest)
          .or(() -> its.stream().reduce((older, newer) -> newer))
          .ifPresent(set -> scale(set, count, latest.equals(Optional.of(set))));
    } else {
      ReplicaSet current = latest.orElseGet(() -> replicaSet(deployment));
      its.stream().filter(set -> !set.equals(current)).forEach(set -> scale(set, 0, false));
      scale(current, count, true);
    }
    int pods = cluster.view.pods().all().size();
    cluster.put(
        deployment
            .edit()
            .withNewStatus()
            .withObservedGeneration(deployment.getMetadata().getGeneration())
            .withReplicas(pods)
            .withUpdatedReplicas(pods)
            .withAvailableReplicas(pods)
            .endStatus()
            .build());
  }

  private void sync(ReplicaSet set) {
    List<Pod> pods =
        cluster.view.pods().all().stream()
            .filter(pod -> Ownership.owns(set, pod) && !PodState.terminating(pod))
            .sorted(Comparator.comparingInt(FakeControllers::deletionCost))
            .toList();
    int count = set.getSpec().getReplicas();
    pods.stream().limit(Math.max(0, pods.size() - count)).forEach(this::delete);
    for (int i = pods.size(); i < count; i++) {
      String name = "pod-" + (started.size() + 1);
      Pod pod =
          Samples.readyPod(name, set.getSpec().getTemplate().getMetadata().getLabels(), "10.0.1.1");
      pod.getMetadata().setOwnerReferences(List.of(Ownership.reference(set)));
      started.add(name);
      cluster.put(pod);
    }
  }

  private void scale(ReplicaSet set, int count, boolean numbered) {
    ReplicaSet scaled = set.edit().editSpec().withReplicas(count).endSpec().build();
    if (numbered) {
      scaled.getMetadata().getAnnotations().put(NUMBER, "1");
    }
    cluster.put(scaled);
  }

  private void delete(Pod pod) {
    if (!PodState.draining(pod)) {
      cutOff.add(pod.getMetadata().getName());
    }
    cluster.remove(pod);
  }

  private boolean lostItsDeployment(ReplicaSet set) {
    return set.getMetadata().getOwnerReferences().get(0).getKind().equals("Deployment")
        && cluster.view.deployments().all().stream().noneMatch(owner -> Ownership.owns(owner, set));
  }

  private List<ReplicaSet> sets() {
    return cluster.view.replicaSets().all();
  }

  private static ReplicaSet replicaSet(Deployment deployment) {
    String hash = Fingerprint.of(deployment.getSpec().getTemplate());
    PodTemplateSpec template =
        deployment
            .getSpec()
            .getTemplate()
            .edit()
            .editMetadata()
            .addToLabels(HASH, hash)
            .endMetadata()
            .build();
    return new ReplicaSetBuilder()
        .withNewMetadata()
        .withNamespace(deployment.getMetadata().getNamespace())
        .withName(deployment.getMetadata().getName() + "-" + hash)
        .withLabels(template.getMetadata().getLabels())
        .withOwnerReferences(Ownership.reference(deployment))
        .endMetadata()
        .withNewSpec()
        .withTemplate(template)
        .endSpec()
        .build();
  }

  private static PodTemplateSpec unhashed(ReplicaSet set) {
    return set.getSpec()
        .getTemplate()
        .edit()
        .editMetadata()
        .removeFromLabels(HASH)
        .endMetadata()
        .build();
  }

  private static int deletionCost(Pod pod) {
    return Integer.parseInt(
        pod.getMetadata().getAnnotations().getOrDefault(PodState.DELETION_COST, "0"));
  }
}
