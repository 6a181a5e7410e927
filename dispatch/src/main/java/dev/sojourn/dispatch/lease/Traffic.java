package dev.sojourn.dispatch.lease;

import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Occupancy;

/**
 * What one gateway, or several together, saw of a function in the last second.
 *
 * @param entered requests a second from its own callers, whether it served or relayed them
 * @param served requests a second that it queued or sent to pods itself
 * @param present the mean number of those that waited or were at pods, of which {@code streams}
 *     were streams
 * @param judged requests that the SLO judged, of which it counted {@code missed} as misses
 */
public record Traffic(
    double entered, double served, double present, double streams, long judged, long missed) {
  static final Traffic NONE = new Traffic(0, 0, 0, 0, 0, 0);

  static Traffic of(LoadReport report, long entered) {
    Occupancy occupancy = report.occupancy();
    return new Traffic(
        (double) entered / report.interval(),
        (double) report.arrivals().count() / report.interval(),
        occupancy.meanInFlight() + occupancy.meanWaiting(),
        occupancy.meanStreams(),
        report.outcomes().sloSamples(),
        report.outcomes().sloMisses());
  }

  Traffic plus(Traffic other) {
    return new Traffic(
        entered + other.entered,
        served + other.served,
        present + other.present,
        streams + other.streams,
        judged + other.judged,
        missed + other.missed);
  }

  /** The mean seconds from arrival to end, by Little's law. */
  double latency() {
    return served > 0 ? present / served : 0;
  }
}
