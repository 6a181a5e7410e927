package dev.sojourn.dispatch.recording;

import dev.sojourn.dispatch.pods.PodPool;
import dev.sojourn.reports.SpillLoad;

/** Fills {@link SpillLoad}. */
public final class SpillRecorder {
  private long local;
  private double localSeconds;
  private long spilled;
  private double spilledSeconds;

  public void completed(String origin, String podZone, double seconds) {
    if (origin.equals(PodPool.NO_ZONE) || podZone.equals(PodPool.NO_ZONE)) {
      return;
    }
    if (origin.equals(podZone)) {
      local++;
      localSeconds += seconds;
    } else {
      spilled++;
      spilledSeconds += seconds;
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
            pods.advice());
    local = 0;
    localSeconds = 0;
    spilled = 0;
    spilledSeconds = 0;
    return load;
  }
}
