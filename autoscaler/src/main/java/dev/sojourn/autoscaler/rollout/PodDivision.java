package dev.sojourn.autoscaler.rollout;

import dev.sojourn.autoscaler.rollout.Rollout.Holding;
import dev.sojourn.autoscaler.rollout.Rollout.Phase;
import dev.sojourn.autoscaler.rollout.Rollout.Promoting;
import dev.sojourn.autoscaler.rollout.Rollout.Rechecking;
import dev.sojourn.autoscaler.rollout.Rollout.Testing;
import dev.sojourn.autoscaler.rollout.Rollout.Waiting;
import java.util.Map;
import java.util.TreeMap;

/** Divides a function's pods between its revisions, and says what share those can carry. */
public final class PodDivision {
  /*
   * With surge the stable template keeps the pods for the whole load until the promotion, so that a
   * refusal needs no pod start. The candidate gets the pods for its share on top. Together they stay
   * within maxReplicas and a quarter, a Deployment's usual maxSurge; beyond that the stable pods
   * give way. Without surge every pod of the candidate is taken from the stable template, and is
   * ordered only once that one has gone.
   *
   * A share follows the pods that are ready. With a need of 8 and an aim of 50%, the candidate is
   * ordered 4 pods, and gets 25% while 2 are ready. Without surge the stable pods cannot carry more
   * than their part, so there the share also rises to the pods': 50% for one pod of two.
   */
  private static final double STEP = 0.25;

  /** Seconds for the gateways to hear of a promotion, before stable pods are removed. */
  private static final double NOTICE = 2;

  private PodDivision() {}

  /** The count for each revision that has pods or needs some. */
  public static Map<String, Integer> of(Rollout rollout, Observation seen) {
    Map<String, Integer> counts = new TreeMap<>();
    String stable = rollout.stable();
    String candidate = rollout.candidate();
    // Pods that are left over are better than none, until a stable one is ready.
    boolean bridging = seen.surge() && seen.need() > 0 && seen.podsOf(stable).ready() == 0;
    String refused = rollout.refused() == null ? null : rollout.refused().revision();
    seen.pods()
        .forEach(
            (revision, pods) ->
                counts.put(
                    revision,
                    bridging && pods.ready() > 0 && !revision.equals(refused)
                        ? pods.ordered()
                        : 0));
    if (candidate == null) {
      counts.put(stable, seen.need());
    } else if (rollout.phase() instanceof Promoting promoting) {
      int remaining = remaining(promoting, seen.podsOf(stable).ordered(), seen);
      counts.put(stable, remaining);
      counts.put(candidate, Math.min(Math.max(1, seen.candidateNeed()), most(seen) - remaining));
    } else {
      int trial = trial(rollout.phase(), seen);
      counts.put(candidate, trial);
      // Were the stable template at zero, the next callers would all meet a candidate in doubt.
      int need =
          Math.max(seen.need(), rollout.phase() instanceof Testing && seen.scaling() ? 1 : 0);
      counts.put(stable, Math.max(0, Math.min(need, (seen.surge() ? most(seen) : need) - trial)));
    }
    if (!seen.surge()) {
      counts.replaceAll((revision, count) -> Math.min(count, room(revision, seen)));
    }
    return counts;
  }

  /** The share for a candidate that is to have {@code aim} percent. */
  static int share(String candidate, int aim, Observation seen) {
    // The gateways give a candidate without a pod nothing anyway, and the route need not change.
    int ready = Math.max(1, seen.podsOf(candidate).ready());
    if (seen.surge()) {
      return Math.min(aim, carried(ready, seen.candidateNeed()));
    }
    return aim == 0 ? 0 : carried(ready, seen.need());
  }

  /** The share for a candidate that is being promoted. */
  static int fullShare(String candidate, Observation seen) {
    return carried(seen.podsOf(candidate).ready(), seen.candidateNeed());
  }

  private static int carried(int ready, int need) {
    return Math.min(100, Math.max(Math.min(1, ready), 100 * ready / Math.max(1, need)));
  }

  private static int trial(Phase phase, Observation seen) {
    if (phase instanceof Waiting) {
      return 0;
    } else if (phase instanceof Testing testing) {
      return Math.max(1, podsFor(testing.aim(), seen));
    } else if (phase instanceof Holding) {
      return podsFor(seen.settings().rollout().percent(), seen);
    } else if (phase instanceof Rechecking rechecking) {
      return rechecking.alone() ? seen.need() : podsFor(RolloutMachine.RECHECK_PERCENT, seen);
    }
    return 1;
  }

  private static int podsFor(int percent, Observation seen) {
    if (seen.need() == 0) {
      return 0;
    }
    int whole = seen.surge() ? seen.candidateNeed() : seen.need();
    int most = seen.surge() ? most(seen) : seen.need();
    return Math.min(most - 1, Math.max(1, (int) Math.ceil(whole * percent / 100.0)));
  }

  /** The stable pods that stay for now. */
  private static int remaining(Promoting promoting, int ordered, Observation seen) {
    int need = seen.need();
    if (seen.now() - promoting.since() < NOTICE) {
      return Math.min(ordered, need);
    }
    int uncovered = (int) Math.ceil(need * (100 - promoting.percent()) / 100.0);
    if (!seen.surge()) {
      return Math.max(0, uncovered - (int) Math.ceil(STEP * need));
    }
    // Whoever else sets the count would undo each step, so there is only one.
    return seen.scaling() || uncovered == 0 ? uncovered : need;
  }

  /** The most pods of both templates together. */
  private static int most(Observation seen) {
    if (!seen.surge()) {
      return Math.max(1, seen.candidateNeed());
    }
    int limit = Math.max(seen.need(), seen.settings().maxReplicas());
    return seen.scaling() ? limit + (int) Math.ceil(STEP * limit) : 2 * limit;
  }

  /**
   * Without surge, the pods that a revision may have beside those of the others that are still
   * there.
   */
  private static int room(String revision, Observation seen) {
    int taken =
        seen.pods().entrySet().stream()
            .filter(other -> !other.getKey().equals(revision))
            .mapToInt(other -> Math.max(other.getValue().present(), other.getValue().ordered()))
            .sum();
    return Math.max(seen.podsOf(revision).ordered(), most(seen) - taken);
  }
}
