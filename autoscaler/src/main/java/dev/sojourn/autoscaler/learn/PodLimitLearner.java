package dev.sojourn.autoscaler.learn;

import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.SlotLevel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The most requests that a pod can hold, where it has shown that by shedding or dying.
 *
 * <p>Each request is filed under the number that its pod then held. A limit is the number that best
 * divides those that were served from those that were lost, if it divides them cleanly: a pod that
 * sheds its third request has many losses at 3 and none at 1 or 2. An outage loses requests at
 * every number, so it teaches nothing, and it takes back a limit that was learned as it began.
 *
 * <p>Once the gateway keeps to a limit, no evidence comes from beyond it. The limit is therefore
 * kept, and only now and then raised by a step to see whether it still holds.
 */
final class PodLimitLearner {
  /** Seconds over which evidence fades, and in which an outage takes a new limit back. */
  private static final double MEMORY = 120;

  /** The share of requests that is lost beyond a limit, at least, and within it, at most. */
  private static final double LOST_BEYOND = 0.55;

  private static final double LOST_WITHIN = 0.1;

  /** One loss can be chance, so it takes losses in about two reports. */
  private static final double LEAST_EVENTS = 1.5;

  /** Requests that must have been served within a limit, unless a death took them with it. */
  private static final double LEAST_SERVED = 3;

  /** Seconds until the limit is raised: a try costs a few errors, or for a pod that dies, a pod. */
  private static final double RETRY_SHEDDING = 600;

  private static final double RETRY_DYING = 86_400;

  private static final class Level {
    double served;
    double lost;
    double events;
  }

  private final List<Level> levels = new ArrayList<>();
  private @Nullable Integer limit;
  private @Nullable Integer limitBefore;
  private double sinceLowered = Double.POSITIVE_INFINITY;
  private double untilRetry;
  private double retryAfter = RETRY_SHEDDING;

  /** Null while pods have shown no limit. */
  @Nullable Integer limit() {
    return limit;
  }

  void resume(@Nullable Integer stored) {
    limit = stored;
    retryAfter = RETRY_DYING;
    untilRetry = retryAfter;
  }

  void forget() {
    levels.clear();
    limit = null;
    sinceLowered = Double.POSITIVE_INFINITY;
    retryAfter = RETRY_SHEDDING;
  }

  void observe(LoadReport report) {
    long served = 0;
    long overloads = 0;
    long deaths = 0;
    for (SlotLevel level : report.slotLevels()) {
      served += level.served();
      overloads += level.overloads();
      deaths += level.deaths();
    }
    pass(report.interval());
    boolean working = served > 0 || deaths > 0 || report.occupancy().meanStreams() > 0;
    if (working) {
      report.slotLevels().forEach(this::add);
    } else if (overloads > 0 && report.slotLevels().get(0).slots() == 1) {
      levels.clear();
      limit = sinceLowered < MEMORY ? limitBefore : limit;
    }
    if (working && overloads + deaths > 0) {
      lower(bestDivision(deaths > 0), deaths > 0);
    }
  }

  private void pass(double seconds) {
    double keep = Math.exp(-seconds / MEMORY);
    for (Level level : levels) {
      level.served *= keep;
      level.lost *= keep;
      level.events *= keep;
    }
    sinceLowered += seconds;
    untilRetry -= seconds;
    if (limit != null && untilRetry <= 0) {
      limit += Math.max(1, limit / 4);
      untilRetry = retryAfter;
    }
  }

  private void add(SlotLevel seen) {
    while (levels.size() < seen.slots()) {
      levels.add(new Level());
    }
    Level level = levels.get(seen.slots() - 1);
    level.served += (double) seen.served();
    // A death loses all that the pod held.
    level.lost += (double) (seen.overloads() + seen.deaths() * seen.slots());
    level.events += (double) (Math.min(1, seen.overloads()) + seen.deaths());
  }

  private void lower(int found, boolean dies) {
    if (found > 0 && (limit == null || found < limit)) {
      if (sinceLowered >= MEMORY) {
        limitBefore = limit;
        retryAfter = limit == null ? RETRY_SHEDDING : Math.min(RETRY_DYING, 2 * retryAfter);
      }
      limit = found;
      sinceLowered = 0;
      retryAfter = dies ? RETRY_DYING : retryAfter;
      untilRetry = retryAfter;
    }
  }

  /** The limit that the evidence shows; 0 if it shows none. */
  private int bestDivision(boolean dies) {
    double served = levels.stream().mapToDouble(level -> level.served).sum();
    double lost = levels.stream().mapToDouble(level -> level.lost).sum();
    Level beyond = new Level();
    double bestGain = 0;
    int highest = 0;
    int lowest = 0;
    for (int held = levels.size() - 1; held >= 1; held--) {
      beyond.served += levels.get(held).served;
      beyond.lost += levels.get(held).lost;
      beyond.events += levels.get(held).events;
      double lostWithin = lost - beyond.lost;
      double gain = beyond.lost - beyond.served;
      if (beyond.events >= LEAST_EVENTS
          && beyond.lost >= LOST_BEYOND * (beyond.lost + beyond.served)
          && lostWithin <= LOST_WITHIN * (lostWithin + served - beyond.served) + 1e-9
          && (dies || served - beyond.served >= LEAST_SERVED)
          && gain >= bestGain) {
        highest = gain > bestGain ? held : highest;
        lowest = held;
        bestGain = gain;
      }
    }
    // Where nothing is known between the served and the lost, halving finds the limit soonest.
    return Math.max(lowest, (highest + 1) / 2);
  }
}
