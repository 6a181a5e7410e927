package dev.sojourn.autoscaler.policy;

import dev.sojourn.autoscaler.learn.Conditions;
import dev.sojourn.autoscaler.learn.FadingMean;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Occupancy;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.TreeMap;

/**
 * Notices that more pods have added no throughput, as when they all wait for one database.
 *
 * <p>To the model this looks like a function that keeps getting slower, for which it would order
 * pods without end. But while requests wait, the pods' throughput is all that they can do, and so
 * it can be compared across pod counts. If 5 pods served 20 requests/s and 8 serve 21, the count
 * stops at 8. It is freed once throughput rises or the queue has stayed empty, and every two
 * minutes for one more step, in case the limit has moved.
 *
 * <p>Pods come a start time after their order, so the model could run far ahead of this evidence.
 * While requests wait for a function that has also become slower, the count therefore grows by at
 * most half for each start.
 */
final class Bottleneck {
  /**
   * The pods must have grown by this factor, and have given under this share of what it promised.
   */
  private static final double GROWTH = 1.25;

  private static final double LEAST_YIELD = 0.35;
  private static final double STANDARD_ERRORS = 2.5;

  /** A pod is suspect below this share of the capacity that it lately had. */
  private static final double SLOWER = 0.8;

  private static final double STEP = 1.5;

  /** Seconds that a step takes at least, so that there are requests to judge it by. */
  private static final double STEP_TIME = 5;

  /** Busy pods finish requests more evenly than chance would, by their times' spread or by this. */
  private static final double LEAST_SPREAD = 0.5;

  /**
   * Seconds: of an empty queue that end a stretch of overload, of its onset, of memory, and between
   * tries.
   */
  private static final double CALM = 20;

  private static final double ONSET = 2;
  private static final double MEMORY = 300;
  private static final double RETRY = 120;

  private record Count(double at, int pods) {}

  /** What pods did while requests waited. */
  private static final class Tally {
    double seconds;
    double podSeconds;
    double requests;

    void add(double moreSeconds, double morePodSeconds, double moreRequests) {
      seconds += moreSeconds;
      podSeconds += morePodSeconds;
      requests += moreRequests;
    }

    static Tally sum(Collection<Tally> tallies) {
      Tally sum = new Tally();
      tallies.forEach(each -> sum.add(each.seconds, each.podSeconds, each.requests));
      return sum;
    }

    double pods() {
      return podSeconds / seconds;
    }

    double rate() {
      return requests / seconds;
    }
  }

  /** A second counts for the most pods that can have served in it, and for the fewest. */
  private final TreeMap<Integer, Tally> byMostPods = new TreeMap<>();

  private final TreeMap<Integer, Tally> byFewestPods = new TreeMap<>();
  private final FadingMean recentRate = new FadingMean();
  private double calmFor = CALM;
  private double bestCapacity;
  private boolean slower;
  private final FadingMean shortfall = new FadingMean();

  /** The serving pods of the last few seconds, oldest first. */
  private final Deque<Count> counts = new ArrayDeque<>();

  private double saturatedFor;
  private double clock;
  private int ceiling;
  private double ceilingRate;
  private double ceilingFor;

  /**
   * Takes a report in which so many pods at full speed were asked for, and served, so many
   * requests.
   */
  void observe(
      LoadReport report, int serving, double demand, double served, Conditions conditions) {
    double interval = report.interval();
    bestCapacity = Math.max(conditions.capacity(), bestCapacity * Math.exp(-interval / MEMORY));
    slower = conditions.capacity() < SLOWER * bestCapacity;
    shortfall.fade(Math.exp(-interval / STEP_TIME));
    shortfall.add(demand - served, interval);
    boolean saturated = isSaturated(report, serving);
    calmFor = saturated ? 0 : calmFor + interval;
    saturatedFor = calmFor >= CALM ? 0 : saturatedFor + (saturated ? interval : 0);
    clock += interval;
    counts.add(new Count(clock, serving));
    while (counts.getFirst().at()
        < clock - Math.max(STEP_TIME, interval + conditions.service().serviceTime())) {
      counts.removeFirst();
    }
    recentRate.fade(Math.exp(-interval / Math.max(5, 50 / Math.max(1e-9, ceilingRate))));
    recentRate.add(served, interval);
    ceilingFor += interval;
    if (calmFor >= CALM
        || (found() && (recentRate.meanOr(0) > GROWTH * ceilingRate || ceilingFor > RETRY))) {
      forget();
    }
    // New pods finish nothing during their first service time.
    int working = fewestSince(clock - interval - conditions.service().serviceTime());
    // The first seconds may still show the speed from before whatever caused the overload.
    if (saturated && working > 0 && saturatedFor > ONSET) {
      int most = report.pods().size();
      byMostPods.computeIfAbsent(most, count -> new Tally()).add(interval, most * interval, served);
      byFewestPods
          .computeIfAbsent(working, count -> new Tally())
          .add(interval, working * interval, served);
      if (!found()) {
        compare(working, Math.max(LEAST_SPREAD, conditions.service().cv()));
      }
    }
  }

  /** Requests wait in the gateway's queue, or, where pods have slots for all, inside the pods. */
  private boolean isSaturated(LoadReport report, int serving) {
    Occupancy present = report.occupancy();
    boolean mostAreLate = 2 * report.outcomes().sloMisses() > report.outcomes().sloSamples();
    return (present.meanWaiting() >= 1 && present.waiting() > 0)
        || (mostAreLate
            && present.meanInFlight() - present.meanStreams() > serving
            && shortfall.meanOr(0) > 0);
  }

  private int fewestSince(double time) {
    return counts.stream()
        .filter(count -> count.at() >= time - 0.1)
        .mapToInt(Count::pods)
        .min()
        .orElse(0);
  }

  private void compare(int serving, double spread) {
    int boundary = (int) (serving / GROWTH);
    Tally fewer = Tally.sum(byMostPods.headMap(boundary, true).values());
    Tally more = Tally.sum(byFewestPods.tailMap(boundary, false).values());
    if (fewer.requests == 0 || more.requests == 0) {
      return;
    }
    double promised = more.pods() / fewer.pods();
    double gained = more.rate() / fewer.rate();
    double error = spread * Math.sqrt(1 / fewer.requests + 1 / more.requests);
    if (Math.log(gained) < -STANDARD_ERRORS * error) {
      // More pods serve less, so the function is not what it was when there were fewer.
      byMostPods.headMap(boundary, true).clear();
    } else if (promised >= GROWTH
        && gained - 1 < LEAST_YIELD * (promised - 1)
        && Math.log(promised / gained) > STANDARD_ERRORS * error) {
      ceiling = serving;
      ceilingRate = Math.max(fewer.rate(), more.rate());
      ceilingFor = 0;
    }
  }

  void forget() {
    byMostPods.clear();
    byFewestPods.clear();
    ceiling = 0;
  }

  boolean found() {
    return ceiling > 0;
  }

  /** Holds an order to the pods that can be of use. */
  Order restrain(Order order, int ready) {
    if (found()) {
      return order.loweredTo(ceiling, Reasons.bottleneck(ceilingRate));
    }
    return slower && calmFor < CALM
        ? order.loweredTo(
            Math.max(ready, (int) Math.ceil(STEP * Math.max(2, fewestSince(clock - STEP_TIME)))),
            "to see first whether more pods help, as requests have become slower")
        : order;
  }
}
