package dev.sojourn.autoscaler.policy;

import dev.sojourn.autoscaler.learn.Conditions;
import dev.sojourn.autoscaler.learn.FadingMean;
import dev.sojourn.reports.LoadReport;
import java.util.TreeMap;

/**
 * Notices that more pods have added no throughput, as when they all wait for one database.
 *
 * <p>To the model this looks like a function that keeps getting slower, for which it would order
 * pods without end. But while requests wait, the pods' throughput is all that they can do, and so
 * it can be compared across pod counts. If 5 pods served 20 requests/s and 8 serve 21, the count
 * stops at 8. It is freed once throughput rises or the queue has stayed empty, and every five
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

  /** Seconds: of an empty queue that end a stretch of overload, of memory, and between tries. */
  private static final double CALM = 20;

  private static final double MEMORY = 300;
  private static final double RETRY = 300;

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

    double pods() {
      return podSeconds / seconds;
    }

    double rate() {
      return requests / seconds;
    }
  }

  private final TreeMap<Integer, Tally> byPods = new TreeMap<>();
  private final FadingMean recentRate = new FadingMean();
  private double calmFor = CALM;
  private double bestCapacity;
  private boolean slower;
  private int pods;
  private double podsFor;
  private int ceiling;
  private double ceilingRate;
  private double ceilingFor;

  /** Takes a report in which so many pods at full speed served so many requests. */
  void observe(LoadReport report, int serving, double served, Conditions conditions) {
    double interval = report.interval();
    bestCapacity = Math.max(conditions.capacity(), bestCapacity * Math.exp(-interval / MEMORY));
    slower = conditions.capacity() < SLOWER * bestCapacity;
    boolean saturated = report.occupancy().meanWaiting() >= 1 && report.occupancy().waiting() > 0;
    calmFor = saturated ? 0 : calmFor + interval;
    podsFor = serving == pods ? podsFor + interval : 0;
    pods = serving;
    recentRate.fade(Math.exp(-interval / Math.max(5, 50 / Math.max(1e-9, ceilingRate))));
    recentRate.add(served, interval);
    ceilingFor += interval;
    if (calmFor >= CALM
        || (found() && (recentRate.meanOr(0) > GROWTH * ceilingRate || ceilingFor > RETRY))) {
      forget();
    }
    // New pods finish nothing during their first service time.
    if (saturated && serving > 0 && podsFor > conditions.service().serviceTime()) {
      byPods
          .computeIfAbsent(serving, count -> new Tally())
          .add(interval, serving * interval, served);
      if (!found()) {
        compare(serving);
      }
    }
  }

  private void compare(int serving) {
    Tally fewer = new Tally();
    Tally more = new Tally();
    byPods.forEach(
        (count, tally) ->
            (count * GROWTH <= serving ? fewer : more)
                .add(tally.seconds, tally.podSeconds, tally.requests));
    if (fewer.requests == 0 || more.requests == 0) {
      return;
    }
    double promised = more.pods() / fewer.pods();
    double gained = more.rate() / fewer.rate();
    double error = Math.sqrt(1 / fewer.requests + 1 / more.requests);
    if (gained - 1 < LEAST_YIELD * (promised - 1)
        && Math.log(promised / gained) > STANDARD_ERRORS * error) {
      ceiling = serving;
      ceilingRate = Math.max(fewer.rate(), more.rate());
      ceilingFor = 0;
    }
  }

  void forget() {
    byPods.clear();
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
            (int) Math.ceil(STEP * Math.max(2, ready)),
            "to see first whether more pods help, as requests have become slower")
        : order;
  }
}
