package dev.sojourn.examples;

import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongSupplier;

/** The time after a pod is ready in which it is still slow, or still loading. */
final class WarmUp {
  private final LongSupplier nanoClock;
  private final long end;
  private final long waitNanos;
  private final boolean refuses;

  /** The warm-up begins now. */
  WarmUp(Settings environment, LongSupplier nanoClock) {
    this.nanoClock = nanoClock;
    this.end = nanoClock.getAsLong() + environment.nanos("WARM_UP", ThreadLocalRandom.current());
    this.waitNanos = environment.nanos("WARM_UP_WAIT", ThreadLocalRandom.current());
    this.refuses = !environment.has("WARM_UP_WAIT");
  }

  /** How much longer a request that begins now takes. A pod that is loading refuses it. */
  long extraNanos() throws ErrorAnswer {
    if (nanoClock.getAsLong() - end >= 0) {
      return 0;
    }
    if (refuses) {
      throw new ErrorAnswer(503, "this pod is still loading");
    }
    return waitNanos;
  }
}
