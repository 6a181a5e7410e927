package dev.sojourn.dispatch;

import dev.sojourn.reports.SpillLoad;

/** Fills {@link SpillLoad}. */
final class SpillRecorder {
  private long local;
  private double localSeconds;
  private long spilled;
  private double spilledSeconds;

  void completed(Ticket<?, ?> ticket, Pod<?> pod, double now) {
    if (ticket.warmsUp
        || ticket.zone.equals(Dispatcher.NO_ZONE)
        || pod.zoneName.equals(Dispatcher.NO_ZONE)) {
      return;
    }
    if (ticket.zone.equals(pod.zoneName)) {
      local++;
      localSeconds += now - ticket.sentAt;
    } else {
      spilled++;
      spilledSeconds += now - ticket.sentAt;
    }
  }

  SpillLoad drain(PodPool<?> pods, int slotsPerPod) {
    SpillLoad load =
        new SpillLoad(
            pods.servingZones(),
            (long) pods.serving() * slotsPerPod,
            local,
            localSeconds,
            spilled,
            spilledSeconds,
            pods.advice);
    local = 0;
    localSeconds = 0;
    spilled = 0;
    spilledSeconds = 0;
    return load;
  }
}
