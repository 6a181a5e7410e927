package dev.sojourn.extender.learning;

import dev.sojourn.crds.Names;
import dev.sojourn.extender.placement.FunctionPod;
import dev.sojourn.mlmodels.model.Features;
import dev.sojourn.mlmodels.usage.NodeLoad;
import dev.sojourn.mlmodels.usage.Row;
import dev.sojourn.mlmodels.usage.Statistic;
import dev.sojourn.mlmodels.usage.Usage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Joins what agents see a pod use with what gateways see it do. That gives its function's profile,
 * and, once a pod of the same revision has been seen on a quiet node, a row of training data.
 * Thread-safe.
 */
public final class Learner {
  static final int MAX_FUNCTIONS = 2000;
  static final int MAX_ROWS = 1000;

  /** So that one large function does not push out the rest. */
  static final int MAX_ROWS_OF_A_FUNCTION = 250;

  private static final double NEW_WEIGHT = 0.3;
  private static final double QUIET_DEMAND = 0.25;
  private static final double QUIET_SHARE = 0.1;

  /** A speed above this says that the requests changed, not the node. */
  private static final double PLAUSIBLE_SPEED = 1.5;

  private static final double FORGET_SECONDS = 60;

  private record Conditions(String function, String revision, long concurrency) {}

  private final Map<String, Stint> stints = new HashMap<>();
  private final Map<String, Usage> profiles = new LinkedHashMap<>();
  private final Map<Conditions, Double> quietServiceTimes = new LinkedHashMap<>();
  private final List<Row> rows = new ArrayList<>();

  public synchronized Optional<Usage> profile(String function) {
    return Optional.ofNullable(profiles.get(function));
  }

  public synchronized void served(String namespace, String pod, Work work) {
    Stint stint = stints.get(Names.key(namespace, pod));
    if (stint != null) {
      stint.add(work);
    }
  }

  public synchronized void used(FunctionPod pod, Usage usage, NodeLoad node, double now) {
    String key = Names.key(pod.namespace(), pod.name());
    Stint stint = stints.get(key);
    if (stint != null) {
      stint.add(usage, node, now);
      if (!stint.isOver()) {
        return;
      }
      if (stint.tellsSomething()) {
        learn(pod, stint, stint.neighbours(node.cores()));
      }
    }
    stints.put(key, new Stint(now));
  }

  public synchronized void tidy(double now) {
    stints.values().removeIf(stint -> now - stint.start > FORGET_SECONDS);
  }

  public synchronized Learned snapshot() {
    return new Learned(Learned.VERSION, profiles, rows);
  }

  /** Puts what was stored before what has been learned since the start. */
  public synchronized void resume(Learned stored) {
    var sinceStart = new LinkedHashMap<>(profiles);
    profiles.clear();
    stored.profiles().forEach((function, profile) -> renew(profiles, function, profile));
    sinceStart.forEach((function, profile) -> renew(profiles, function, profile));
    rows.addAll(0, stored.rows());
    rows.subList(0, Math.max(0, rows.size() - MAX_ROWS)).clear();
  }

  private void learn(FunctionPod pod, Stint stint, NodeLoad neighbours) {
    Usage seen = stint.profile();
    Usage known = profiles.getOrDefault(pod.function(), seen).orElse(seen);
    Usage profile = Usage.of(statistic -> blend(known.get(statistic), seen.get(statistic)));
    renew(profiles, pod.function(), profile);

    Conditions conditions = new Conditions(pod.function(), pod.revision(), stint.concurrency());
    Double quiet = quietServiceTimes.get(conditions);
    if (quiet != null && quiet / stint.serviceTime() <= PLAUSIBLE_SPEED) {
      add(
          new Row(
              pod.function(), neighbours, profile, pod.cpuLimit(), quiet / stint.serviceTime()));
    }
    if (isQuiet(neighbours.usage())) {
      renew(
          quietServiceTimes,
          conditions,
          quiet == null ? stint.serviceTime() : blend(quiet, stint.serviceTime()));
    }
  }

  private void add(Row row) {
    List<Row> same = rows.stream().filter(old -> old.workload().equals(row.workload())).toList();
    if (same.size() >= MAX_ROWS_OF_A_FUNCTION) {
      rows.remove(same.get(0));
    } else if (rows.size() >= MAX_ROWS) {
      rows.remove(0);
    }
    rows.add(row);
  }

  private static boolean isQuiet(Usage node) {
    return Features.demand(node) <= QUIET_DEMAND
        && node.getOr(Statistic.IO_PRESSURE, 0) <= QUIET_SHARE
        && node.getOr(Statistic.LINK_BUSY, 0) <= QUIET_SHARE;
  }

  private static double blend(double known, double seen) {
    return known + NEW_WEIGHT * (seen - known);
  }

  /** Puts an entry last, and past the limit drops the one that was renewed longest ago. */
  private static <K, V> void renew(Map<K, V> map, K key, V value) {
    map.remove(key);
    map.put(key, value);
    if (map.size() > MAX_FUNCTIONS) {
      map.remove(map.keySet().iterator().next());
    }
  }
}
