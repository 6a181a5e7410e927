package dev.sojourn.dispatch.recording;

import dev.sojourn.reports.Occupancy;

/** Counts the requests present, and fills {@link Occupancy}. */
public final class OccupancyRecorder {
  private int waiting;
  private int inFlight;
  private int streams;
  private int peak;
  private double changedAt;
  private double waitingSeconds;
  private double inFlightSeconds;
  private double streamSeconds;

  public void change(int moreWaiting, int moreInFlight, int moreStreams, double now) {
    double elapsed = now - changedAt;
    changedAt = now;
    waitingSeconds += waiting * elapsed;
    inFlightSeconds += inFlight * elapsed;
    streamSeconds += streams * elapsed;
    waiting += moreWaiting;
    inFlight += moreInFlight;
    streams += moreStreams;
    peak = Math.max(peak, waiting + inFlight);
  }

  public int working() {
    return inFlight - streams;
  }

  public int inFlight() {
    return inFlight;
  }

  Occupancy drain(double interval, int late, double now) {
    change(0, 0, 0, now);
    Occupancy occupancy =
        interval > 0
            ? new Occupancy(
                inFlightSeconds / interval,
                waitingSeconds / interval,
                streamSeconds / interval,
                peak,
                inFlight,
                waiting,
                late)
            : new Occupancy(inFlight, waiting, streams, peak, inFlight, waiting, late);
    waitingSeconds = 0;
    inFlightSeconds = 0;
    streamSeconds = 0;
    peak = waiting + inFlight;
    return occupancy;
  }
}
