package dev.sojourn.dispatch.pods;

import org.jspecify.annotations.Nullable;

/** Chooses among the pods that have a free slot. A pod's rank is fixed while it is on offer. */
interface PodChoice<P> {
  void offer(Pod<P> pod);

  void withdraw(Pod<P> pod);

  @Nullable Pod<P> best();
}
