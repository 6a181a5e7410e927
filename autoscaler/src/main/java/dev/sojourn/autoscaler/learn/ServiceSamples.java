package dev.sojourn.autoscaler.learn;

import dev.sojourn.autoscaler.Sharing;
import dev.sojourn.reports.Histogram;
import dev.sojourn.reports.Service;

/** What pods have been seen to do, over a stretch that is long enough in requests and in time. */
final class ServiceSamples {
  /** Pods that are always crowded have even shares with any number of cores. */
  private static final double MOST_SHARED = 0.85;

  private static final double NARROWER = 0.6;

  private final double memoryRequests;
  private final double memorySeconds;
  private final SharingFit levels = new SharingFit();
  private final FadingHistogram times = new FadingHistogram();
  private final FadingHistogram shares = new FadingHistogram();

  ServiceSamples(double memoryRequests, double memorySeconds) {
    this.memoryRequests = memoryRequests;
    this.memorySeconds = memorySeconds;
  }

  void add(Service service, double interval) {
    double completions = (double) service.times().count();
    fade(Math.exp(-Math.min(completions / memoryRequests, interval / memorySeconds)));
    service.levels().forEach(levels::add);
    times.add(service.times());
    shares.add(service.shares());
  }

  /** Multiplies what is known by {@code keep}, from 0 to 1. */
  void fade(double keep) {
    levels.fade(keep);
    times.fade(keep);
    shares.fade(keep);
  }

  double count() {
    return times.count();
  }

  /** A request's mean share of a pod's time. */
  double meanShare(double fallback) {
    return shares.count() < 0.5 ? fallback : shares.mean();
  }

  /**
   * Whether requests, alone or not, have had much the same share of their pod, while their times
   * varied. Then they take turns on one core. Requests of nearly equal work show that well here,
   * and badly in the completions by concurrency, as the older of two is then always about to end.
   */
  boolean showsOneCore() {
    return count() >= 10
        && levels.sharedShare() <= MOST_SHARED
        && shares.snapshot().cv() < NARROWER * times.snapshot().cv();
  }

  /** Mean seconds for a request that has a pod to itself. */
  double serviceTime(Sharing sharing) {
    double slowdown = levels.meanSlowdown(sharing);
    double speedup = levels.meanSpeedup(sharing);
    // The two agree in the long run. The one that needs less correction is steadier meanwhile.
    return slowdown <= speedup ? times.mean() / slowdown : shares.mean() * speedup;
  }

  /**
   * The spread of the requests' own work, at some scale. Crowding that is measured wrongly adds to
   * the spread, so the narrower of the two measures is the truer.
   */
  Histogram work() {
    Histogram whole = times.snapshot();
    Histogram shared = shares.snapshot();
    return shared.cv() < whole.cv() ? shared : whole;
  }
}
