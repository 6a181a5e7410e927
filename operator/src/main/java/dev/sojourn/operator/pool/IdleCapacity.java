package dev.sojourn.operator.pool;

import dev.sojourn.crds.Amounts;
import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.SpotAdvice;
import org.jspecify.annotations.Nullable;

/** Takes what the functions of each pool leave idle. */
public interface IdleCapacity {
  /** {@code idle} is negative in an overflow. */
  void offer(CapacityPool pool, Amounts idle);

  /** What the pool's status tells bidders; null if there is nothing to tell yet. */
  @Nullable SpotAdvice advice(CapacityPool pool);

  /** The pool has been deleted. */
  void withdraw(CapacityPool pool);
}
