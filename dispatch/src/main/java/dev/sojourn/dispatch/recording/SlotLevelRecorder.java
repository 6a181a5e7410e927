package dev.sojourn.dispatch.recording;

import dev.sojourn.reports.SlotLevel;
import java.util.ArrayList;
import java.util.List;

/** Fills {@link SlotLevel}, and tells from it whether a 429 or a wait comes with load. */
public final class SlotLevelRecorder {
  /** Seconds over which the record of both fades. */
  private static final double MEMORY = 30;

  /** Below a pod's limit, at most this share of the requests gets 429. */
  private static final double RARE = 0.1;

  private static final double WAITED = 2.5;

  /** Requests at lower loads that it takes to compare with. */
  private static final double LEAST_TIMED = 3;

  private static final class Level {
    long served;
    long overloads;
    long deaths;
    double recentServed;
    double recentThrottled;
    double recentHeldUp;
    double timed;
    double seconds;
    double shares;

    /** The means of requests that did not wait, at all lower levels, as of the last report. */
    double secondsBelow = Double.NaN;

    double shareBelow = Double.NaN;
  }

  private final List<Level> levels = new ArrayList<>();

  public void served(int slots) {
    Level level = level(slots);
    level.served++;
    level.recentServed++;
  }

  public void overloaded(int slots) {
    level(slots).overloads++;
  }

  /**
   * Takes a served request's time and share. Beside streams, it has waited inside its pod if both
   * are several times those at lower loads; sharing a core would lengthen only the time.
   *
   * @return whether most requests wait at this load, so that its time was no work
   */
  public boolean waitedForLoad(int slots, boolean besideStreams, double seconds, double share) {
    Level level = level(slots);

    if (besideStreams
        && seconds > WAITED * level.secondsBelow
        && share > WAITED * level.shareBelow) {
      level.overloads++;
      return ++level.recentHeldUp > level.recentServed;
    }
    level.timed++;
    level.seconds += seconds;
    level.shares += share;
    served(slots);
    return false;
  }

  public void died(int slots) {
    level(slots).deaths++;
  }

  /**
   * Takes a 429. It is shedding if most requests get one at this load and few do below it. A
   * caller's quota strikes at every load alike.
   */
  public boolean throttledForLoad(int slots) {
    Level level = level(slots);
    level.recentThrottled++;
    double served = 0;
    double throttled = 0;
    for (Level lower : levels.subList(0, Math.min(slots, ServiceRecorder.TOP_LEVEL) - 1)) {
      served += lower.recentServed;
      throttled += lower.recentThrottled;
    }
    // Beyond the limit it is the levels in between that get 429, so a few at each do not count.
    boolean rareBelow = throttled <= RARE * (served + throttled) || isClearAlone();
    return slots > 1 && level.recentThrottled > level.recentServed && rareBelow;
  }

  private boolean isClearAlone() {
    Level alone = level(1);
    return alone.recentServed >= 1 && alone.recentThrottled <= RARE * alone.recentServed;
  }

  private Level level(int slots) {
    int index = Math.min(slots, ServiceRecorder.TOP_LEVEL) - 1;
    while (levels.size() <= index) {
      levels.add(new Level());
    }
    return levels.get(index);
  }

  public List<SlotLevel> drain(double interval) {
    double keep = Math.exp(-interval / MEMORY);
    List<SlotLevel> used = new ArrayList<>();
    Level below = new Level();
    for (int i = 0; i < levels.size(); i++) {
      Level level = levels.get(i);
      if (level.served + level.overloads + level.deaths > 0) {
        used.add(new SlotLevel(i + 1, level.served, level.overloads, level.deaths));
      }
      level.served = 0;
      level.overloads = 0;
      level.deaths = 0;
      level.recentServed *= keep;
      level.recentThrottled *= keep;
      level.recentHeldUp *= keep;
      level.secondsBelow = below.timed < LEAST_TIMED ? Double.NaN : below.seconds / below.timed;
      level.shareBelow = below.shares / below.timed;
      below.timed += level.timed;
      below.seconds += level.seconds;
      below.shares += level.shares;
      level.timed *= keep;
      level.seconds *= keep;
      level.shares *= keep;
    }
    return used;
  }
}
