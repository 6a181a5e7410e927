package dev.sojourn.simulator.cluster;

import java.util.ArrayList;
import java.util.List;

/** Samples a run for plotting. */
final class Timeline {
  private static final int MAX_STEPS = 1000;

  private final double duration;
  private final int width;
  private final List<Outcome.Step> steps = new ArrayList<>();
  private long arrivals;
  private long judged;
  private long misses;

  Timeline(double duration) {
    this.duration = duration;
    width = (int) Math.ceil(duration / MAX_STEPS);
  }

  void sample(int second, RequestLog log, Cluster cluster) {
    if (second == 0 || second > duration || second % width != 0) {
      return;
    }
    steps.add(
        new Outcome.Step(
            second,
            (double) (log.allArrivals() - arrivals) / width,
            (double) (log.allMisses() - misses) / Math.max(1, log.allJudged() - judged),
            cluster.ordered(),
            cluster.ready().size()));
    arrivals = log.allArrivals();
    judged = log.allJudged();
    misses = log.allMisses();
  }

  List<Outcome.Step> steps() {
    return List.copyOf(steps);
  }
}
