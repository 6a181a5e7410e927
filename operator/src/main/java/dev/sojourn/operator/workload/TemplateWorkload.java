package dev.sojourn.operator.workload;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.RolloutStatus;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.objects.FunctionDeployment;
import dev.sojourn.operator.objects.Ownership;
import dev.sojourn.operator.objects.Revision;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.ReplicaSet;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the objects of a function with a template in step with its rollout. It writes no count that
 * starts or stops a pod. Nothing else may write the function's counts while it runs.
 */
public final class TemplateWorkload {
  /*
   * The Deployment holds the stable template. Each other revision that the spec or the rollout names
   * has a ReplicaSet that the function owns. When such a revision has become the stable one and the
   * Deployment's pods have drained, the Deployment takes the ReplicaSet over; see HandOver. So the
   * Deployment controller never runs a rolling update, in which it would delete busy pods.
   */
  private final Api api;
  private final ClusterView view;
  private final @Nullable String scheduler;
  private final DeploymentWriter deployments;
  private final HandOver handOver;

  /**
   * What a pass has left.
   *
   * @param wanted the name of the spec's revision, if the spec has a valid one
   */
  public record Result(Optional<Deployment> deployment, Optional<String> wanted) {}

  /** {@code scheduler} is Sojourn's, or null if none is installed. */
  public TemplateWorkload(
      Api api, ClusterView view, @Nullable String scheduler, InstantSource clock) {
    this.api = api;
    this.view = view;
    this.scheduler = scheduler;
    this.deployments = new DeploymentWriter(api, view, clock);
    this.handOver = new HandOver(api, view);
  }

  /**
   * Makes the writes that are due, which are none while nothing changes.
   *
   * @param actual the function's Deployment, if it exists
   * @param spec empty if the spec cannot be put in force; a rollout under way then goes on
   */
  public Result reconcile(
      FunctionService function,
      Optional<Deployment> actual,
      Optional<Revision> spec,
      @Nullable RolloutStatus rollout) {
    var history = new RevisionHistory(function, api, view.revisions());
    if (actual.isPresent() && spec.isPresent()) {
      history.recover(
          FunctionDeployment.revision(actual.get()),
          actual.get().getSpec().getTemplate(),
          spec.get());
    }
    Optional<Revision> wanted = spec.map(history::named);
    Optional<Revision> held = actual.map(FunctionDeployment::revision).flatMap(history::find);
    Optional<Revision> stable =
        Optional.ofNullable(rollout)
            .flatMap(status -> history.find(status.stable()))
            .or(() -> held)
            .or(() -> wanted);
    if (stable.isEmpty() || (actual.isPresent() && held.isEmpty())) {
      return new Result(actual, Optional.empty());
    }
    Optional<Revision> candidate =
        Optional.ofNullable(rollout).map(RolloutStatus::candidate).flatMap(history::find);
    Optional<Revision> toTry =
        wanted.filter(revision -> rollout == null || !revision.name().equals(rollout.refused()));
    // The spec's comes last, as the API server may refuse it.
    List<Revision> running = Stream.of(stable, candidate, toTry).flatMap(Optional::stream).toList();
    Set<String> named = new HashSet<>(running.stream().map(Revision::name).toList());

    Deployment deployment =
        actual.isEmpty()
            ? deployments.create(
                desired(function, stable.get()), hasReplicaSet(function, stable.get().name()))
            : follow(function, actual.get(), held.orElseThrow(), stable.get());
    if (DeploymentWriter.isPaused(deployment)) {
      deployment = handOver.advance(function, deployment, named);
    } else {
      deleteUnused(function, named);
    }
    String holds = FunctionDeployment.revision(deployment);
    for (Revision revision : running) {
      if (!revision.name().equals(holds) && !hasReplicaSet(function, revision.name())) {
        createReplicaSet(function, deployment, revision);
      }
    }

    wanted.ifPresent(history::record);
    named.add(holds);
    wanted.map(Revision::name).ifPresent(named::add);
    if (rollout != null) {
      history.follow(rollout);
      Optional.ofNullable(rollout.previous()).ifPresent(named::add);
    }
    history.prune(named);
    return new Result(Optional.of(deployment), wanted.map(Revision::name));
  }

  private Deployment follow(
      FunctionService function, Deployment deployment, Revision held, Revision stable) {
    boolean handsOver =
        !stable.name().equals(held.name())
            && hasReplicaSet(function, stable.name())
            && !DeploymentWriter.isPaused(deployment)
            && isEmpty(function, deployment);
    return deployments.update(function, deployment, desired(function, handsOver ? stable : held));
  }

  private boolean isEmpty(FunctionService function, Deployment deployment) {
    return HandOver.isObserved(deployment)
        && PodGroup.find(PodGroup.of(function, view), FunctionDeployment.revision(deployment))
            .filter(PodGroup::isEmpty)
            .isPresent()
        && replicaSets(function)
            .filter(set -> Ownership.owns(deployment, set))
            .allMatch(set -> set.getSpec().getReplicas() == 0);
  }

  /** The name may be taken by the revision's earlier ReplicaSet, which the Deployment has kept. */
  private void createReplicaSet(
      FunctionService function, Deployment deployment, Revision revision) {
    ReplicaSet fresh =
        RevisionReplicaSet.of(
            function, revision.name(), desired(function, revision).getSpec().getTemplate());
    ReplicaSet found = api.fetch(fresh).orElse(null);
    if (found != null && Ownership.owns(deployment, found) && found.getSpec().getReplicas() == 0) {
      api.delete(found);
      found = null;
    }
    if (found == null) {
      view.replicaSets().written(api.apply(fresh));
    }
  }

  private void deleteUnused(FunctionService function, Set<String> named) {
    for (PodGroup group : PodGroup.of(function, view)) {
      if (group.controller() instanceof ReplicaSet set
          && group.isEmpty()
          && !named.contains(group.revision())) {
        api.delete(set);
      }
    }
  }

  private boolean hasReplicaSet(FunctionService function, String revision) {
    return replicaSets(function)
        .filter(set -> RevisionReplicaSet.isOne(function, set))
        .anyMatch(set -> RevisionReplicaSet.revision(set).equals(revision));
  }

  private Stream<ReplicaSet> replicaSets(FunctionService function) {
    return view.replicaSets().ofFunction(Cache.key(function)).stream();
  }

  private Deployment desired(FunctionService function, Revision revision) {
    return FunctionDeployment.of(function, revision, scheduler);
  }
}
