package dev.sojourn.simulator.peer;

import dev.sojourn.simulator.cluster.Cluster;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Pod;
import dev.sojourn.simulator.cluster.Scaler;
import java.util.function.DoubleSupplier;

/**
 * Knative's metric collection, decision tick and scale-to-zero gates around {@link KpaRule}. It
 * reads every pod without delay, where Knative scrapes a sample, which is slightly kind to it.
 */
final class KnativeScaler implements Scaler {
  private static final int TICK = 2;

  private final Cluster cluster;
  private final Limits limits;
  private final DoubleSupplier counter;
  private final KpaRule rule;
  private final ScaleDownHold delay;
  private final MetricWindow stable = new MetricWindow(KpaRule.STABLE_WINDOW);
  private final MetricWindow panic = new MetricWindow(KpaRule.PANIC_WINDOW);
  private double reported;
  private double activeSince;

  /** {@code counter} is a running total whose growth in a second is that second's metric. */
  KnativeScaler(
      Cluster cluster, Limits limits, DoubleSupplier counter, double target, double hold) {
    this.cluster = cluster;
    this.limits = limits;
    this.counter = counter;
    rule = new KpaRule(target);
    delay = new ScaleDownHold(hold);
    rule.resumeWith(cluster.ordered());
  }

  @Override
  public void everySecond(int second) {
    double total = counter.getAsDouble();
    if (cluster.ordered() > 0) {
      write(second, Math.max(0, total - reported));
    }
    reported = total;
    if (second % TICK == 0) {
      decide(second);
    }
  }

  /** The activator reports a first request at once, and deducts it from its next report. */
  @Override
  public void requestArrived(double now) {
    if (cluster.ordered() == 0) {
      write((int) now, 1);
      reported += 1;
      decide(now);
    }
  }

  private void write(int second, double value) {
    stable.add(second, value);
    panic.add(second, value);
  }

  private void decide(double now) {
    int second = (int) now;
    if (stable.isEmpty(second)) {
      return;
    }
    int ready = cluster.ready().size();
    int wish = rule.wanted(now, stable.average(second), panic.average(second), ready);
    int wanted = limits.clamp(delay.highest(now, wish));
    if (ready == 0) {
      activeSince = now;
    }
    // Below 211 requests of spare capacity the activator never leaves the path, so the grace
    // period before the last pod goes has always passed.
    if (wanted == 0 && cluster.ordered() > 0 && now - activeSince < KpaRule.STABLE_WINDOW) {
      wanted = ready == 0 ? cluster.ordered() : 1;
    }
    cluster.scaleTo(wanted, Pod.NEWEST_FIRST);
  }
}
