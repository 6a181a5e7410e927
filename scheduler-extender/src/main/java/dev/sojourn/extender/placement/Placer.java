package dev.sojourn.extender.placement;

import dev.sojourn.extender.host.NodeSample;
import dev.sojourn.mlmodels.model.Features;
import dev.sojourn.mlmodels.model.NodeFeatures;
import dev.sojourn.mlmodels.model.SpeedModel;
import dev.sojourn.mlmodels.usage.NodeLoad;
import dev.sojourn.mlmodels.usage.Usage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Smart Spread (Mahmoudi's thesis, chapter 2). Thread-safe; times are seconds on any one clock. */
public final class Placer {
  private static final int MAX_VERDICTS = 1000;
  private static final int LEADERS = 4;

  private final SpeedModel model;
  private final Function<String, Optional<Usage>> learnedProfiles;
  private final NodeSamples samples = new NodeSamples();
  private final Newcomers newcomers = new Newcomers();
  private final Map<String, Verdict> verdicts = new LinkedHashMap<>();

  /** The bound pods of each node, by UID. */
  private final Map<String, Map<String, FunctionPod>> pods = new HashMap<>();

  public Placer(SpeedModel model, Function<String, Optional<Usage>> learnedProfiles) {
    this.model = model;
    this.learnedProfiles = learnedProfiles;
  }

  /** Returns what of the sample is the node's own. */
  public synchronized NodeLoad observe(NodeSample sample, double now) {
    return samples.put(sample, now);
  }

  public synchronized List<FunctionPod> podsOn(String node) {
    return List.copyOf(pods.getOrDefault(node, Map.of()).values());
  }

  public Ranking rank(FunctionPod pod, List<String> nodes, double now) {
    Footprint footprint = footprint(pod);
    // Outside the lock, as a sidecar's model is a call that may be slow.
    Ranking ranking =
        new Ranking(
            nodes, loads(pod, nodes, now), new Features(footprint.usage(), pod.cpuLimit()), model);
    remember(
        pod,
        footprint,
        new Verdict(ranking.leaders(LEADERS), nodes.size(), footprint.source()),
        now);
    return ranking;
  }

  /** Notes a bound pod's state. Returns why its node won, once, if this extender ranked it. */
  public synchronized Optional<String> bound(FunctionPod pod, double now) {
    FunctionPod before =
        pods.computeIfAbsent(pod.node(), node -> new HashMap<>()).put(pod.uid(), pod);
    if (before == null || (pod.ready() && !before.ready())) {
      newcomers.bound(pod, footprint(pod), now);
    }
    return Optional.ofNullable(verdicts.remove(pod.uid()))
        .map(verdict -> verdict.explain(pod.node()));
  }

  public synchronized void gone(FunctionPod pod) {
    newcomers.remove(pod.uid());
    verdicts.remove(pod.uid());
    pods.computeIfPresent(
        pod.node(),
        (node, own) -> {
          own.remove(pod.uid());
          return own.isEmpty() ? null : own;
        });
  }

  /** What each function pod used in its node's latest sample, by UID. */
  public synchronized Map<String, Usage> podUsage(double now) {
    return samples.pods(now);
  }

  public synchronized long freshNodes(double now) {
    return samples.countFresh(now);
  }

  public synchronized List<String> staleNodes(double now) {
    return samples.stale(now);
  }

  public synchronized void forget(String node) {
    samples.forget(node);
  }

  /** Frees what no longer counts. */
  public synchronized void tidy(double now) {

    newcomers.dropSettled(now);
  }

  private Footprint footprint(FunctionPod pod) {
    return Footprint.of(pod, learnedProfiles.apply(pod.function()));
  }

  private synchronized List<@Nullable NodeFeatures> loads(
      FunctionPod pod, List<String> nodes, double now) {
    // A pod that is tried again must not count against itself.
    newcomers.remove(pod.uid());
    List<@Nullable NodeFeatures> loads = new ArrayList<>(nodes.size());
    for (String node : nodes) {
      NodeSamples.Latest sample = samples.fresh(node, now);
      loads.add(sample == null ? null : newcomers.addedTo(node, sample));
    }
    return loads;
  }

  private synchronized void remember(
      FunctionPod pod, Footprint footprint, Verdict verdict, double now) {
    if (verdicts.size() >= MAX_VERDICTS) {
      verdicts.remove(verdicts.keySet().iterator().next());
    }
    verdicts.put(pod.uid(), verdict);
    if (!verdict.leaders().isEmpty()) {
      newcomers.guess(pod.uid(), verdict.leaders().get(0).node(), footprint, now);
    }
  }
}
