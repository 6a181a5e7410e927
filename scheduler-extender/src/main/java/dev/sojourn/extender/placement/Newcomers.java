package dev.sojourn.extender.placement;

import static java.util.Objects.requireNonNull;

import dev.sojourn.extender.host.NodeSample;
import dev.sojourn.mlmodels.model.NodeFeatures;
import dev.sojourn.mlmodels.usage.NodeLoad;
import dev.sojourn.mlmodels.usage.Usage;
import java.util.HashMap;
import java.util.Map;

/**
 * Pods whose load the samples do not show yet. Without them a burst would all go to the node that
 * was idlest before it. Not thread-safe.
 */
final class Newcomers {
  /** The scheduler asks about the next pod before this one's binding shows in a watch. */
  private static final double GUESS_SECONDS = 5;

  /** A pod that takes longer than this to get ready is probably stuck. */
  private static final double START_SECONDS = 120;

  /** From ready until a whole sample has seen the pod with traffic. */
  private static final double SETTLE_SECONDS = NodeSample.SECONDS + 1;

  /** It counts until its node has a sample from after {@code until}. */
  private record Newcomer(Footprint footprint, double until) {}

  private final Map<String, Map<String, Newcomer>> byNode = new HashMap<>();
  private final Map<String, String> nodeOfPod = new HashMap<>();

  void guess(String uid, String node, Footprint footprint, double now) {
    put(uid, node, new Newcomer(footprint, now + GUESS_SECONDS));
  }

  void bound(FunctionPod pod, Footprint footprint, double now) {
    put(
        pod.uid(),
        pod.node(),
        new Newcomer(footprint, now + (pod.ready() ? SETTLE_SECONDS : START_SECONDS)));
  }

  void remove(String uid) {
    byNode.computeIfPresent(
        nodeOfPod.remove(uid),
        (node, pods) -> {
          pods.remove(uid);
          return pods.isEmpty() ? null : pods;
        });
  }

  NodeFeatures addedTo(String node, NodeSamples.Latest sample) {
    NodeFeatures sampled = requireNonNull(sample.features());
    Map<String, Newcomer> pods = byNode.get(node);
    if (pods == null) {
      return sampled;
    }
    NodeLoad load = sampled.load();
    for (Map.Entry<String, Newcomer> pod : pods.entrySet()) {
      if (sample.received() < pod.getValue().until) {
        load =
            pod.getValue()
                .footprint
                .addedTo(load, sample.pods().getOrDefault(pod.getKey(), Usage.UNKNOWN));
      }
    }
    return new NodeFeatures(load);
  }

  void dropSettled(double now) {
    byNode.values().stream()
        .flatMap(pods -> pods.entrySet().stream())
        .filter(pod -> now > pod.getValue().until + NodeSamples.STALE_SECONDS)
        .map(Map.Entry::getKey)
        .toList()
        .forEach(this::remove);
  }

  private void put(String uid, String node, Newcomer newcomer) {
    remove(uid);
    nodeOfPod.put(uid, node);
    byNode.computeIfAbsent(node, name -> new HashMap<>()).put(uid, newcomer);
  }
}
