package dev.sojourn.extender.host;

import dev.sojourn.mlmodels.usage.Statistic;
import dev.sojourn.mlmodels.usage.Usage;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Reads one node, telling its own load from that of other nodes on the same kernel.
 *
 * @param cores those that the node's pods run on
 * @param access null where only /proc is in view
 * @param linkMegabits the speed of the network link, or 0 to ask its driver
 */
public record Host(Proc proc, BitSet cores, @Nullable HostAccess access, double linkMegabits) {
  private static final double BYTES_PER_MEGABIT = 125_000;

  public Reading read(double now) {
    Usage cpu = proc.cpu(cores);
    boolean ownCores = !cores.equals(proc.onlineCores());
    Usage own = ownCores ? cpu : Usage.UNKNOWN;
    Usage machineWide = proc.machineWide().orElse(cpu);
    if (access == null) {
      return new Reading(now, own, machineWide, Map.of(), Double.NaN);
    }
    double memory = proc.memoryBytes();
    if (access.node().isWholeMachine()) {
      own = machineWide;
    } else {
      own = totals(access.node(), memory).orElse(own);
    }
    Map<String, Reading.Pod> pods = new HashMap<>();
    access.pods().forEach((uid, group) -> pods.put(uid, pod(group, memory)));
    return new Reading(
        now, own.orElse(proc.network(access.process())), machineWide, pods, link(access));
  }

  /** Whether the node is known to live in a container, beside other work on the same kernel. */
  boolean sharesKernel() {
    return access != null && !access.node().isWholeMachine();
  }

  private Reading.Pod pod(Cgroup group, double memory) {
    OptionalLong process = group.anyProcess();
    Usage network = process.isPresent() ? proc.network(process.getAsLong()) : Usage.UNKNOWN;
    return new Reading.Pod(totals(group, memory).orElse(network), group.throttledSeconds());
  }

  private static Usage totals(Cgroup group, double memory) {
    return group.totals().with(Statistic.MEMORY_USED, group.memoryBytes() / memory);
  }

  private double link(HostAccess access) {
    double megabits =
        linkMegabits > 0
            ? linkMegabits
            : proc.uplink(access.process())
                .map(name -> access.sys().resolve("class/net").resolve(name).resolve("speed"))
                .map(file -> KernelFile.read(file).firstNumber())
                .orElse(Double.NaN);
    // Virtual devices say -1.
    return megabits > 0 ? megabits * BYTES_PER_MEGABIT : Double.NaN;
  }
}
