package dev.sojourn.operator.reconcile;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.CapacityPoolStatus;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.PoolClaim;
import dev.sojourn.crds.PoolRef;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.objects.Revision;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where a function stands with its pool. It is read from the pool's status alone, so a function
 * starts only once its admission is stored.
 *
 * @param error null when the function is admitted
 */
record PoolAdmission(
    String pool, Map<String, String> nodeSelector, @Nullable ReconcileException error) {
  static Optional<PoolAdmission> of(FunctionService function, Cache<CapacityPool> pools) {
    return Optional.ofNullable(function.getSpec().poolRef())
        .map(PoolRef::name)
        .map(
            name -> pools.get(name).map(pool -> in(pool, function)).orElseGet(() -> missing(name)));
  }

  /** Keeps the pods of an admitted function on the pool's nodes. */
  Revision place(Revision revision) {
    if (error != null) {
      throw error;
    }
    return revision.on(nodeSelector);
  }

  void describe(Conditions conditions) {
    if (error == null) {
      conditions.add("Admitted", "True", "WithinRisk", "Admitted to the pool " + pool + ".");
    } else {
      Health health = error.health();
      conditions.add(
          "Admitted", error.isPermanent() ? "False" : "Unknown", health.reason(), health.message());
    }
  }

  private static PoolAdmission missing(String pool) {
    return new PoolAdmission(
        pool,
        Map.of(),
        ReconcileException.permanent(
            "PoolNotFound",
            "There is no CapacityPool "
                + pool
                + ", or Sojourn serves only some namespaces and cannot see it."));
  }

  private static PoolAdmission in(CapacityPool pool, FunctionService function) {
    CapacityPoolStatus status = requireNonNullElse(pool.getStatus(), CapacityPoolStatus.NONE);
    return new PoolAdmission(
        pool.getMetadata().getName(), pool.getSpec().nodeSelector(), error(status, function));
  }

  private static @Nullable ReconcileException error(
      CapacityPoolStatus status, FunctionService function) {
    PoolClaim claim;
    try {
      claim = PoolClaim.of(function.getSpec());
    } catch (IllegalArgumentException e) {
      return ReconcileException.permanent("InvalidTemplate", String.valueOf(e.getMessage()));
    }
    String uid = function.getMetadata().getUid();
    if (status.members().stream()
        .anyMatch(member -> member.uid().equals(uid) && member.claim().equals(claim))) {
      return null;
    }
    return status.refused().stream()
        .filter(refused -> refused.name().equals(Cache.key(function)))
        .filter(refused -> refused.generation() == function.getMetadata().getGeneration())
        .findFirst()
        .map(refused -> ReconcileException.permanent(refused.reason(), refused.message()))
        .orElseGet(() -> unlisted(status));
  }

  private static ReconcileException unlisted(CapacityPoolStatus status) {
    return status.refused().size() < CapacityPoolStatus.MAX_REFUSED
        ? ReconcileException.temporary("AwaitingAdmission", "The pool has not decided yet.")
        : ReconcileException.temporary(
            "TooManyRefused",
            "The pool lists only "
                + CapacityPoolStatus.MAX_REFUSED
                + " refusals. Unless this function is admitted within seconds, it is refused too.");
  }
}
