package dev.sojourn.extender.learning;

import static dev.sojourn.mlmodels.usage.Statistic.CPU_DEMAND;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_PRESSURE;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_TIME;
import static dev.sojourn.mlmodels.usage.Statistic.MEMORY_USED;

import dev.sojourn.mlmodels.usage.NodeLoad;
import dev.sojourn.mlmodels.usage.Usage;
import java.util.ArrayList;
import java.util.List;

/** Some seconds of one pod: what it used, what its node used, and the requests that it served. */
final class Stint {
  private static final double SECONDS = 10;
  private static final int LEAST_COMPLETIONS = 10;

  /** Below this, what a runtime does in the background would pass for the requests' work. */
  private static final double LEAST_BUSY = 0.02;

  final double start;
  private final List<Usage> pod = new ArrayList<>();
  private final List<Usage> node = new ArrayList<>();
  private Work work = Work.NONE;
  private double end;

  Stint(double start) {
    this.start = start;
    end = start;
  }

  void add(Work more) {
    work = work.plus(more);
  }

  void add(Usage podUsage, NodeLoad load, double now) {
    pod.add(podUsage);
    node.add(load.usage());
    end = now;
  }

  boolean isOver() {
    return end - start >= SECONDS;
  }

  boolean tellsSomething() {
    return work.completions() >= LEAST_COMPLETIONS
        && busy() >= LEAST_BUSY
        && Usage.mean(pod).has(CPU_TIME);
  }

  double serviceTime() {
    return work.serviceTime();
  }

  /** Requests held at once. Service times compare only at the same concurrency. */
  long concurrency() {
    return Math.max(1, Math.round(work.requestSeconds() / (busy() * (end - start))));
  }

  /** What the pod would use if it always had a request and never waited for a core. */
  Usage profile() {
    Usage used = Usage.mean(pod);
    double cpu = used.get(CPU_TIME);
    double waited = used.getOr(CPU_DEMAND, cpu) - cpu;
    double working = Math.max(Math.max(LEAST_BUSY, busy() - waited), Math.min(1, cpu));
    return Usage.of(statistic -> used.get(statistic) / (statistic == MEMORY_USED ? 1 : working))
        .with(CPU_DEMAND, Double.NaN)
        .with(CPU_PRESSURE, Double.NaN);
  }

  /** The node without this pod. Stalls do not subtract, so CPU pressure is left absent. */
  NodeLoad neighbours(double cores) {
    Usage others = Usage.mean(node).minus(Usage.mean(pod).perCore(cores));
    return new NodeLoad(cores, others.with(CPU_PRESSURE, Double.NaN));
  }

  /** Each gateway reports its own requests only, so their busy times can overlap. */
  private double busy() {
    return Math.min(1, work.busySeconds() / (end - start));
  }
}
