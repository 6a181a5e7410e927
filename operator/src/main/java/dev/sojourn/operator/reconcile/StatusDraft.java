package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.CpuStatus;
import dev.sojourn.crds.DecisionStatus;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.RolloutStatus;
import dev.sojourn.crds.Scaling;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.objects.Attachment;
import dev.sojourn.operator.scaling.PodCounts;
import dev.sojourn.operator.scaling.ScalingStatus;
import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Puts a function's status together from what a pass has found. */
record StatusDraft(
    FunctionService function, FunctionServiceStatus before, ClusterView view, Instant now) {

  /** Without the autoscaler's part, what was learned earlier is kept. */
  FunctionServiceStatus of(
      Workload workload, Optional<ReconcileException> error, SloVerdict verdict) {
    Optional<Deployment> deployment = workload.deployment();
    Optional<ScalingStatus> scalingStatus = workload.scaling();
    Optional<CpuStatus> cpu = workload.cpu();
    RolloutStatus rollout = scalingStatus.map(ScalingStatus::rollout).orElse(before.rollout());
    ObjectMeta metadata = function.getMetadata();
    List<Pod> pods = view.pods().ofFunction(Cache.key(function));
    PodCounts counts = PodCounts.of(function, view);
    DecisionStatus decision =
        scalingStatus
            .map(ScalingStatus::decision)
            .map(made -> verdict.known() ? withStoredOutcomes(made) : made)
            .orElse(before.decision());
    var conditions =
        new Conditions(before.conditions(), metadata.getGeneration(), now)
            .health(
                error
                    .map(ReconcileException::health)
                    .orElseGet(() -> health(workload, rollout, counts, pods)))
            .add(SloCondition.TYPE, verdict.status(), verdict.reason(), verdict.message())
            .attainability(decision);
    PoolAdmission.of(function, view.pools()).ifPresent(admission -> admission.describe(conditions));
    restraints(conditions, deployment);
    cpu.filter(CpuStatus::limitBreaksSlo)
        .ifPresent(
            advice -> conditions.add("CpuLimitSufficient", "False", "Throttled", advice.message()));
    if (function.getSpec().zoneAffinity()) {
      SpillCondition.add(conditions, scalingStatus.map(ScalingStatus::spill).orElse(null));
    }
    return new FunctionServiceStatus(
        metadata.getGeneration(),
        conditions.list(),
        Names.url(metadata.getNamespace(), metadata.getName()),
        function.getSpec().slo().inShort(),
        counts.ordered(),
        counts.ready(),
        decision,
        cpu.orElse(null),
        scalingStatus.map(ScalingStatus::revision).orElse(before.profileRevision()),
        scalingStatus.isPresent() ? scalingStatus.get().profile() : before.profile(),
        rollout);
  }

  /** After a restart, the stored outcomes stand as the stored verdict does: until there are new. */
  private DecisionStatus withStoredOutcomes(DecisionStatus decision) {
    DecisionStatus stored = before.decision();
    if (decision.missRatio() != null || stored == null) {
      return decision;
    }
    return new DecisionStatus(
        decision.replicas(),
        decision.reason(),
        decision.requestRate(),
        decision.observedLatency(),
        decision.predictedLatency(),
        decision.predictedMissRatio(),
        decision.predictedReplicas(),
        decision.targetRate(),
        decision.concurrency(),
        decision.sloAttainable(),
        decision.leastLatency(),
        decision.keepWarm(),
        decision.predictedColdStartProbability(),
        decision.observedColdStartProbability(),
        decision.streamSlots(),
        stored.missRatio(),
        stored.errorRatio(),
        stored.errors(),
        stored.requestClasses());
  }

  private Health health(
      Workload workload, @Nullable RolloutStatus rollout, PodCounts counts, List<Pod> pods) {
    boolean sameSpec = before.observedGeneration() == function.getMetadata().getGeneration();
    Optional<Condition> ready = before.condition(Conditions.READY).filter(any -> sameSpec);
    Deployment deployment = workload.deployment().orElseThrow();
    Health health =
        rollout == null
            ? WorkloadHealth.withoutRollouts(deployment, counts, pods, ready)
            : RolloutHealth.of(function, rollout, workload.revision().orElse(rollout.stable()))
                .over(WorkloadHealth.of(deployment, counts, pods, ready));
    return health.state() == Health.State.READY && view.readyGateways().isEmpty()
        ? Health.reconciling("NoGateway", "No gateway pod is ready.")
        : health;
  }

  private void restraints(Conditions conditions, Optional<Deployment> deployment) {
    Scaling scaling = function.getSpec().scaling();
    if (scaling.paused()) {
      conditions.add(
          "ScalingActive", "False", "Paused", "The count is held where it is, even at zero.");
    } else if (scaling.recommendOnly()) {
      conditions.add(
          "ScalingActive",
          "False",
          "RecommendOnly",
          "status.decision shows what Sojourn would do.");
    }
    deployment
        .flatMap(found -> Attachment.floor(function, found))
        .ifPresent(
            floor ->
                conditions.add(
                    "ScalingLimited",
                    "True",
                    "TrafficNotMoved",
                    "Callers of the old Service are not seen, so the count stays at "
                        + floor
                        + " or more until workloadRef.trafficMoved is set."));
  }
}
