package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.Durations;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceSpec;
import dev.sojourn.crds.PoolClaim;
import dev.sojourn.crds.PoolMember;
import dev.sojourn.crds.PoolRef;
import dev.sojourn.crds.Scaling;
import dev.sojourn.crds.Slo;
import dev.sojourn.operator.cluster.Cache;
import java.util.Comparator;
import java.util.Optional;

/**
 * Holds a member whose edit is not in force to the replica bounds, concurrency and SLO that it was
 * admitted with. They are read from the pool's status, so they outlast a restart.
 */
final class AdmittedScaling {
  private AdmittedScaling() {}

  /** The function as it is to be scaled: a copy, or itself if it is no member of any pool. */
  static FunctionService of(FunctionService function, Cache<CapacityPool> pools) {
    return claim(function, pools).map(claim -> heldTo(claim, function)).orElse(function);
  }

  /** In the pool that it names, or else in the one that it is leaving. */
  private static Optional<PoolClaim> claim(FunctionService function, Cache<CapacityPool> pools) {
    PoolRef named = function.getSpec().poolRef();
    if (named == null) {
      return Optional.empty();
    }
    return pools.all().stream()
        .filter(pool -> pool.getStatus() != null)
        .sorted(Comparator.comparing(pool -> !pool.getMetadata().getName().equals(named.name())))
        .flatMap(pool -> pool.getStatus().members().stream())
        .filter(member -> member.uid().equals(function.getMetadata().getUid()))
        .map(PoolMember::claim)
        .findFirst();
  }

  private static FunctionService heldTo(PoolClaim claim, FunctionService function) {
    FunctionServiceSpec spec = function.getSpec();
    var held = new FunctionService();
    held.setMetadata(function.getMetadata());
    held.setStatus(function.getStatus());
    held.setSpec(
        new FunctionServiceSpec(
            new Slo(
                Durations.format(claim.sloSeconds()),
                100 * claim.sloQuantile(),
                spec.slo().until()),
            spec.template(),
            spec.workloadRef(),
            heldTo(claim, spec.scaling()),
            spec.timeout(),
            spec.healthPaths(),
            spec.allowFrom(),
            spec.batching(),
            spec.rateLimits(),
            spec.poolRef(),
            spec.zoneAffinity(),
            spec.placement(),
            spec.requestClasses(),
            spec.queueOrder(),
            spec.rollout()));
    return held;
  }

  private static Scaling heldTo(PoolClaim claim, Scaling asked) {
    // A claim has 1 for a concurrency that is left to be learned.
    boolean learned = asked.concurrency() == null && claim.concurrency() == 1;
    return new Scaling(
        asked.mode(),
        claim.minReplicas(),
        claim.maxReplicas(),
        learned ? null : claim.concurrency(),
        asked.target(),
        asked.keepWarm(),
        asked.recommendOnly(),
        asked.paused(),
        asked.schedules());
  }
}
