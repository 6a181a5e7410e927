package dev.sojourn.autoscaler.policy;

import dev.sojourn.autoscaler.ScalingMode;
import dev.sojourn.autoscaler.Words;
import dev.sojourn.reports.LoadReport;
import java.util.ArrayDeque;
import java.util.Deque;

/** Target mode: the metric's mean over the last minute, divided by the target for one pod. */
public final class TargetPolicy implements Policy {
  private static final double WINDOW = 60;
  private static final double SURGE_WINDOW = 6;

  private record Sample(double end, double seconds, double integral) {}

  private final ScalingMode.Target target;
  private final Deque<Sample> samples = new ArrayDeque<>();
  private final FoundPods found = new FoundPods();

  public TargetPolicy(ScalingMode.Target target) {
    this.target = target;
  }

  @Override
  public void observe(LoadReport report, double now) {
    found.observe(report.interval());
    if (samples.isEmpty() && !report.active()) {
      return;
    }
    samples.add(new Sample(now, report.interval(), integral(report)));
    // After a surge the older samples describe a load that is gone, and would only delay pods.
    boolean surge = pods(meanSince(now - SURGE_WINDOW)) > 2 * pods(meanSince(now - WINDOW));
    double start = now - (surge ? SURGE_WINDOW : WINDOW);
    samples.removeIf(sample -> sample.end() <= start);
  }

  @Override
  public Order order(double now, int ordered, int ready) {
    found.find(ordered);
    found.releaseIfSettled();
    return found.keep(byMetric(now), ordered);
  }

  private Order byMetric(double now) {
    double mean = meanSince(now - WINDOW);
    String load =
        switch (target.metric()) {
          case CONCURRENCY -> "a concurrency of " + Words.number(mean);
          case REQUEST_RATE -> Words.rate(mean);
        };
    return new Order(
        pods(mean),
        Words.pods(pods(mean))
            + " for "
            + load
            + " at the target of "
            + Words.number(target.value())
            + " each");
  }

  @Override
  public void sleep() {
    samples.clear();
    found.release();
  }

  private double integral(LoadReport report) {
    return switch (target.metric()) {
      case CONCURRENCY ->
          (report.occupancy().meanInFlight() + report.occupancy().meanWaiting())
              * report.interval();
      case REQUEST_RATE -> (double) report.arrivals().count();
    };
  }

  private double meanSince(double start) {
    double integral = 0;
    double seconds = 0;
    for (Sample sample : samples) {
      if (sample.end() > start) {
        integral += sample.integral();
        seconds += sample.seconds();
      }
    }
    // The report of a first request covers an instant, which is no measure of a rate.
    return integral / Math.max(1, seconds);
  }

  private int pods(double total) {
    return (int) Math.max(1, Math.ceil(total / target.value() - 1e-9));
  }
}
