package dev.sojourn.dispatch.recording;

import dev.sojourn.reports.HistogramRecorder;
import dev.sojourn.reports.LevelLoad;
import dev.sojourn.reports.Service;
import java.util.ArrayList;
import java.util.List;

/** Fills {@link Service}. */
public final class ServiceRecorder {
  /** Higher concurrencies count as this one, which bounds a report's size. */
  static final int TOP_LEVEL = 1000;

  /** Seconds. A longer stream is no part of the flow of requests. */
  private static final double LONGEST_STREAM = 120;

  private static final class Level {
    double podSeconds;
    long completions;
  }

  private final List<Level> levels = new ArrayList<>();
  private final HistogramRecorder times = new HistogramRecorder();
  private final HistogramRecorder shares = new HistogramRecorder();
  private double callerErrorShares;
  private double streamSeconds;

  public void spent(int concurrency, double podSeconds) {
    level(concurrency).podSeconds += podSeconds;
  }

  public void completedAt(int concurrency) {
    level(concurrency).completions++;
  }

  public void served(double seconds, double share) {
    times.add(seconds);
    shares.add(share);
  }

  public void callerError(double share) {
    callerErrorShares += share;
  }

  public void heldStreamSlot(double seconds) {
    streamSeconds += seconds <= LONGEST_STREAM ? seconds : 0;
  }

  private Level level(int concurrency) {
    int index = Math.min(concurrency, TOP_LEVEL) - 1;
    while (levels.size() <= index) {
      levels.add(new Level());
    }
    return levels.get(index);
  }

  Service drain() {
    List<LevelLoad> used = new ArrayList<>(levels.size());
    for (int i = 0; i < levels.size(); i++) {
      Level level = levels.get(i);
      if (level.podSeconds > 0 || level.completions > 0) {
        used.add(new LevelLoad(i + 1, level.podSeconds, level.completions));
      }
    }
    levels.clear();
    Service service =
        new Service(used, times.drain(), shares.drain(), callerErrorShares, streamSeconds);
    callerErrorShares = 0;
    streamSeconds = 0;
    return service;
  }
}
