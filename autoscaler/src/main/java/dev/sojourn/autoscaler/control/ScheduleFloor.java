package dev.sojourn.autoscaler.control;

import dev.sojourn.autoscaler.ScheduledMinimum;
import dev.sojourn.autoscaler.policy.Order;
import java.time.Instant;
import java.util.List;

/** Raises an order to the minimum of each schedule whose window is open, or is about to. */
final class ScheduleFloor {
  private final List<Window> windows;

  ScheduleFloor(List<ScheduledMinimum> schedules) {
    windows = schedules.stream().map(Window::new).toList();
  }

  /**
   * The order, or a higher one.
   *
   * @param time seconds since 1970
   * @param lead seconds by which pods are ordered before they are needed
   */
  Order raise(Order order, double time, double lead) {
    Window highest = null;
    int pods = order.replicas();
    for (Window window : windows) {
      if (window.holds(time, lead) && window.schedule.minReplicas() > pods) {
        highest = window;
        pods = window.schedule.minReplicas();
      }
    }
    if (highest == null) {
      return order;
    }
    String when = time < highest.opens ? "ahead of" : "for";
    return order.raisedTo(pods, when + " the schedule " + highest.schedule.name());
  }

  /** A schedule's earliest window that has not closed. The calendar is asked once for each. */
  private static final class Window {
    final ScheduledMinimum schedule;
    double opens = Double.NEGATIVE_INFINITY;
    private double lookedAt;

    /** Pods that were ordered stay, though their own start may shorten the lead. */
    private boolean ordered;

    Window(ScheduledMinimum schedule) {
      this.schedule = schedule;
    }

    boolean holds(double time, double lead) {
      if (time >= opens + schedule.duration() || time < lookedAt) {
        opens =
            schedule
                .openings()
                .after(Instant.ofEpochMilli((long) (1000 * (time - schedule.duration()))))
                .map(next -> (double) next.getEpochSecond())
                .orElse(Double.POSITIVE_INFINITY);
        ordered = false;
      }
      lookedAt = time;
      ordered |= time >= opens - lead;
      return ordered;
    }
  }
}
