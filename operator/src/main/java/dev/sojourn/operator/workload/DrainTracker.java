package dev.sojourn.operator.workload;

import dev.sojourn.operator.cluster.PodState;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.PodLoad;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Tells from one function's reports which of its draining pods may be deleted. Not thread-safe. */
public final class DrainTracker {
  /** The first round that ends after a pod was marked may hold reports from before the mark. */
  private static final int ROUNDS_IF_CONFIRMED = 2;

  /**
   * For a pod that is empty but not reported as draining. Gateways do not list a pod that never
   * served, and those of the first release do not know the mark.
   */
  private static final int ROUNDS_IF_UNCONFIRMED = 5;

  private record Mark(String pod, Optional<Instant> since) {}

  private Map<Mark, Integer> rounds = Map.of();
  private Set<String> empty = Set.of();

  /** Takes a round in which every gateway was heard. */
  public void observe(List<Pod> pods, LoadReport report) {
    Map<Mark, Integer> counted = new HashMap<>();
    Set<String> found = new HashSet<>();
    for (Pod pod : pods) {
      if (PodState.draining(pod)) {
        String name = pod.getMetadata().getName();
        var mark = new Mark(name, Drain.since(pod));
        int seen = rounds.getOrDefault(mark, 0) + 1;
        counted.put(mark, seen);
        Optional<PodLoad> load =
            report.pods().stream().filter(listed -> listed.name().equals(name)).findFirst();
        boolean confirmed = load.filter(PodLoad::draining).isPresent();
        if (load.map(PodLoad::inFlight).orElse(0) == 0
            && seen >= (confirmed ? ROUNDS_IF_CONFIRMED : ROUNDS_IF_UNCONFIRMED)) {
          found.add(name);
        }
      }
    }
    rounds = counted;
    empty = found;
  }

  /** The names of the pods that are known to be empty, or have drained for as long as they may. */
  public Set<String> finished(List<Pod> pods, Duration limit, Instant now) {
    Instant cutOff = now.minus(limit);
    Set<String> finished = new HashSet<>();
    for (Pod pod : pods) {
      String name = pod.getMetadata().getName();
      if (PodState.draining(pod) && !PodState.terminating(pod)) {
        Optional<Instant> since = Drain.since(pod);
        if ((empty.contains(name) && rounds.containsKey(new Mark(name, since)))
            || since.filter(cutOff::isAfter).isPresent()
            || Drain.DONE.marks(pod)) {
          finished.add(name);
        }
      }
    }
    return finished;
  }
}
