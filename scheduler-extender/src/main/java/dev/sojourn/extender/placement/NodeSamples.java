package dev.sojourn.extender.placement;

import dev.sojourn.extender.host.NodeSample;
import dev.sojourn.mlmodels.model.NodeFeatures;
import dev.sojourn.mlmodels.usage.NodeLoad;
import dev.sojourn.mlmodels.usage.Statistic;
import dev.sojourn.mlmodels.usage.Usage;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Each node's latest sample. Not thread-safe. */
final class NodeSamples {
  static final int MAX_NODES = 10_000;

  /** Five missed samples. */
  static final double STALE_SECONDS = 5.0 * NodeSample.SECONDS;

  /** Times are the extender's own, so nodes' clocks do not matter. No CPU time, no features. */
  record Latest(
      @Nullable NodeFeatures features, Map<String, Usage> pods, String kernel, double received) {}

  private final Map<String, Latest> nodes = new HashMap<>();
  private final Map<String, Integer> nodesByKernel = new HashMap<>();

  NodeLoad put(NodeSample sample, double now) {
    Latest before = nodes.get(sample.node());
    if (before == null && nodes.size() >= MAX_NODES) {
      throw new IllegalArgumentException("an extender serves at most " + MAX_NODES + " nodes");
    }
    int others =
        nodesByKernel.getOrDefault(sample.kernel(), 0)
            - (before != null && before.kernel.equals(sample.kernel()) ? 1 : 0);
    NodeLoad load = sample.load(others > 0 && !sample.kernel().isEmpty());
    nodes.put(
        sample.node(),
        new Latest(
            load.usage().has(Statistic.CPU_TIME) ? new NodeFeatures(load) : null,
            sample.pods(),
            sample.kernel(),
            now));
    nodesByKernel.merge(sample.kernel(), 1, Integer::sum);
    if (before != null) {
      release(before);
    }
    return load;
  }

  /** Null if the node's load is not known now. */
  @Nullable Latest fresh(String node, double now) {
    Latest latest = nodes.get(node);
    return latest != null && now - latest.received <= STALE_SECONDS && latest.features != null
        ? latest
        : null;
  }

  Map<String, Usage> pods(double now) {
    Map<String, Usage> pods = new HashMap<>();
    nodes.values().stream()
        .filter(latest -> now - latest.received <= STALE_SECONDS)
        .forEach(latest -> pods.putAll(latest.pods));
    return pods;
  }

  long countFresh(double now) {
    return nodes.keySet().stream().filter(node -> fresh(node, now) != null).count();
  }

  List<String> stale(double now) {
    return nodes.keySet().stream().filter(node -> fresh(node, now) == null).toList();
  }

  void forget(String node) {
    Latest latest = nodes.remove(node);
    if (latest != null) {
      release(latest);
    }
  }

  private void release(Latest latest) {
    nodesByKernel.computeIfPresent(latest.kernel, (kernel, count) -> count == 1 ? null : count - 1);
  }
}
