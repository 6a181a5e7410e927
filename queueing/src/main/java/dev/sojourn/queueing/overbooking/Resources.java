package dev.sojourn.queueing.overbooking;

import dev.sojourn.queueing.internal.Require;
import java.util.List;

/** An amount of CPU and of memory, in any units that are used alike throughout. */
public record Resources(double cpu, double memory) {
  public Resources {
    Require.nonNegative("the CPU", cpu);
    Require.nonNegative("the memory", memory);
  }

  /**
   * The largest share that this takes of either resource. Infinite if one that it needs is absent.
   */
  public double shareOf(Resources capacity) {
    return Math.max(cpu == 0 ? 0 : cpu / capacity.cpu, memory == 0 ? 0 : memory / capacity.memory);
  }

  /** How many of this fit on the nodes, none of them split between two (the paper's equation 1). */
  public long slotsOn(List<Resources> nodes) {
    Require.that(cpu > 0 || memory > 0, "a slot must need some CPU or memory");
    return nodes.stream().mapToLong(node -> (long) (1 / shareOf(node) + 1e-9)).sum();
  }
}
