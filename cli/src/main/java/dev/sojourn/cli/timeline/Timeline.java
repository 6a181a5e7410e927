package dev.sojourn.cli.timeline;

import dev.sojourn.cli.output.Format;
import dev.sojourn.cli.output.TextTable;
import dev.sojourn.cli.report.Axis;
import dev.sojourn.cli.report.Plot;
import dev.sojourn.cli.report.Report;
import dev.sojourn.crds.Slo;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One function's moments, of which the last day's are kept. Any thread may call it. */
public final class Timeline {
  private static final int MAX_MOMENTS = 86_400;
  private static final int MAX_LISTED_CHANGES = 500;

  private final Deque<Moment> moments = new ArrayDeque<>();

  public synchronized void add(Moment moment) {
    if (moments.size() == MAX_MOMENTS) {
      moments.removeFirst();
    }
    moments.addLast(moment);
  }

  public synchronized List<Moment> moments() {
    return List.copyOf(moments);
  }

  public synchronized boolean atZero() {
    return !moments.isEmpty()
        && moments.getLast().replicas() + moments.getLast().readyReplicas() == 0;
  }

  /** The time average of the pods ordered. */
  public double meanReplicas() {
    List<Moment> all = moments();
    double podSeconds = 0;
    for (int i = 1; i < all.size(); i++) {
      podSeconds += all.get(i - 1).replicas() * (all.get(i).time() - all.get(i - 1).time());
    }
    return all.isEmpty()
        ? Double.NaN
        : podSeconds / (all.get(all.size() - 1).time() - all.get(0).time());
  }

  public int peakReplicas() {
    return moments().stream().mapToInt(Moment::replicas).max().orElse(0);
  }

  /** Adds plots of the load, the pods and the latency. */
  public Report plot(Report report, Slo slo) {
    List<Moment> all = moments();
    double[] times = values(all, Moment::time);
    Axis time = Axis.seconds("Time");
    return report
        .plot(
            new Plot("Load", time, Axis.number("Requests a second"))
                .line("Arriving at the gateway", times, values(all, Moment::rate)))
        .plot(
            new Plot("Pods", time, Axis.number("Pods"))
                .steps("Ordered", times, values(all, Moment::replicas))
                .steps("Ready", times, values(all, Moment::readyReplicas)))
        .plot(
            new Plot(
                    "Latency at p" + Format.number(slo.percentile()), time, Axis.seconds("Latency"))
                .line("Observed", times, values(all, Moment::observedLatency))
                .dashed("Predicted", times, values(all, Moment::predictedLatency))
                .level("SLO", slo.latencySeconds()));
  }

  /** The first 500 changes of the order, each with its reason. */
  public TextTable decisions() {
    TextTable table = new TextTable("Time", "Rate", "Pods", "Reason");
    int replicas = -1;
    int listed = 0;
    for (Moment moment : moments()) {
      if (moment.replicas() != replicas && listed++ < MAX_LISTED_CHANGES) {
        table.row(
            Format.duration(Math.rint(moment.time())),
            moment.rate(),
            moment.replicas(),
            moment.reason());
      }
      replicas = moment.replicas();
    }
    return table;
  }

  private static double[] values(List<Moment> moments, Function<Moment, @Nullable Number> value) {
    return moments.stream()
        .map(value)
        .mapToDouble(n -> n == null ? Double.NaN : n.doubleValue())
        .toArray();
  }
}
