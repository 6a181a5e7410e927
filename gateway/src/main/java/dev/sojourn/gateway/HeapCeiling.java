package dev.sojourn.gateway;

import java.util.function.LongSupplier;

/**
 * Has garbage collected before the heap grows far beyond what is in use.
 *
 * <p>A request that waits outlives the young generation, and becomes garbage in the old one. The
 * serial collector grows that up to {@code -Xmx} before it collects it, and has no soft maximum.
 * But {@code -Xmx} must allow for every limit being reached at once. So this asks for a full
 * collection whenever the heap in use passes a ceiling, which rises with what the last one left.
 * The price is a pause for each {@link #HEADROOM} of such garbage.
 */
final class HeapCeiling {
  static final long PERIOD_MILLIS = 100;
  static final long HEADROOM = 32L << 20;

  private final LongSupplier used;
  private final Runnable collect;
  private long live = HEADROOM / 2;

  HeapCeiling(LongSupplier used, Runnable collect) {
    this.used = used;
    this.collect = collect;
  }

  static HeapCeiling ofThisJvm() {
    Runtime jvm = Runtime.getRuntime();
    return new HeapCeiling(() -> jvm.totalMemory() - jvm.freeMemory(), jvm::gc);
  }

  /** A larger heap takes longer to collect, and so gets more room. */
  void check() {
    if (used.getAsLong() > live + Math.max(HEADROOM, live / 2)) {
      collect.run();
      live = used.getAsLong();
    }
  }
}
