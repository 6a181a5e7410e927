package dev.sojourn.extender.host;

import static dev.sojourn.mlmodels.usage.Statistic.BYTES_RECEIVED;
import static dev.sojourn.mlmodels.usage.Statistic.BYTES_SENT;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_DEMAND;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_PRESSURE;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_TIME;
import static dev.sojourn.mlmodels.usage.Statistic.LINK_BUSY;

import dev.sojourn.mlmodels.usage.Usage;
import java.util.HashMap;
import java.util.Map;

/**
 * A node's running totals at one instant. Two readings give rates, for the whole node.
 *
 * @param own what is known to be this node's
 * @param machineWide what is this node's only if no other node shares its kernel
 * @param pods by UID; empty without host access
 * @param linkBytesPerSecond NaN if unknown
 */
public record Reading(
    double time, Usage own, Usage machineWide, Map<String, Pod> pods, double linkBytesPerSecond) {

  /** One pod's running totals. */
  public record Pod(Usage totals, double throttledSeconds) {}

  public Usage ownSince(Reading earlier) {
    Usage node = withLink(own.since(earlier.own, time - earlier.time));
    double waited =
        podsSince(earlier).values().stream()
            .mapToDouble(pod -> pod.get(CPU_DEMAND) - pod.get(CPU_TIME))
            .filter(Double::isFinite)
            .reduce(Double::sum)
            .orElse(Double.NaN);
    return node.with(CPU_DEMAND, node.get(CPU_TIME) + waited);
  }

  public Usage machineWideSince(Reading earlier) {
    return machineWide.since(earlier.machineWide, time - earlier.time);
  }

  /** The pods that both readings hold. */
  Map<String, Usage> podsSince(Reading earlier) {
    double seconds = time - earlier.time;
    Map<String, Usage> rates = new HashMap<>();
    pods.forEach(
        (uid, pod) -> {
          Pod before = earlier.pods.get(uid);
          if (before != null) {
            Usage usage = withLink(pod.totals.since(before.totals, seconds));
            // A pod at its CPU limit counts as stalled, but takes nothing from its neighbours.
            double throttled =
                Math.max(0, pod.throttledSeconds - before.throttledSeconds) / seconds;
            double waited = Math.max(0, usage.get(CPU_PRESSURE) - throttled);
            rates.put(uid, usage.with(CPU_DEMAND, usage.get(CPU_TIME) + waited));
          }
        });
    return rates;
  }

  private Usage withLink(Usage rates) {
    return rates.with(
        LINK_BUSY, Math.max(rates.get(BYTES_SENT), rates.get(BYTES_RECEIVED)) / linkBytesPerSecond);
  }
}
