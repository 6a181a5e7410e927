package dev.sojourn.dispatch;

import dev.sojourn.reports.HistogramRecorder;
import dev.sojourn.reports.LevelLoad;
import dev.sojourn.reports.Service;
import java.util.ArrayList;
import java.util.List;

/** Fills {@link Service}. */
final class ServiceRecorder {
  /** Higher concurrencies count as this one, which bounds a report's size. */
  private static final int TOP_LEVEL = 1000;

  private static final class Level {
    double podSeconds;
    long completions;
  }

  private final List<Level> levels = new ArrayList<>();
  private final HistogramRecorder times = new HistogramRecorder();
  private final HistogramRecorder shares = new HistogramRecorder();
  private boolean anyAnswer;

  /** Books the time that a pod has spent at its concurrency. Must precede any change to that. */
  void account(Pod<?> pod, double now) {
    if (pod.requests > 0) {
      double elapsed = now - pod.accountedAt;
      if (pod.warmUps == 0) {
        level(pod.requests).podSeconds += elapsed;
      }
      pod.share += elapsed / pod.requests;
      pod.busySeconds += elapsed;
    }
    pod.accountedAt = now;
  }

  /** Must precede the release of the ticket's slot. */
  void completed(Ticket<?, ?> ticket, Pod<?> pod, double now) {
    account(pod, now);
    double seconds = now - ticket.sentAt;
    pod.completions++;
    pod.requestSeconds += seconds;
    pod.untried = false;
    anyAnswer = true;
    if (!ticket.warmsUp) {
      times.add(seconds);
      shares.add(pod.share - ticket.podShareAtSend);
    }
    if (pod.warmUps == 0) {
      level(pod.requests).completions++;
    }
  }

  /** Whether any pod has ever answered. */
  boolean anyAnswer() {
    return anyAnswer;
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
    return new Service(used, times.drain(), shares.drain(), 0);
  }
}
