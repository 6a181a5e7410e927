package dev.sojourn.extender.placement;

import static java.util.Objects.requireNonNull;

import dev.sojourn.mlmodels.model.Features;
import dev.sojourn.mlmodels.model.NodeFeatures;
import dev.sojourn.mlmodels.model.SpeedModel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The candidate nodes of one pod, scored by the speed that it would have on each. */
public final class Ranking {
  static final int MAX_SCORE = 10;
  static final int NEUTRAL_SCORE = MAX_SCORE / 2;

  /**
   * The model sees only the new pod's speed. Charging for each runnable task on a core counts what
   * its neighbours lose, and decides among nodes on which it would be about as fast.
   */
  private static final double CROWDING_COST = 0.05;

  /** Nodes closer than this are left to the scheduler's other rules. */
  private static final double LEAST_DIFFERENCE = 0.001;

  private final List<String> nodes;
  private final List<@Nullable NodeFeatures> loads;
  private final float[] speeds;

  /** NaN for a node without a load. */
  private final double[] merits;

  private double best = Double.NEGATIVE_INFINITY;
  private double worst = Double.POSITIVE_INFINITY;

  Ranking(
      List<String> nodes, List<@Nullable NodeFeatures> loads, Features function, SpeedModel model) {
    this.nodes = nodes;
    this.loads = loads;
    float[] features = new float[nodes.size() * Features.COUNT];
    for (int index = 0; index < nodes.size(); index++) {
      NodeFeatures load = loads.get(index);
      if (load != null) {
        function.write(load, features, index);
      }
    }
    speeds = model.predict(features);
    merits = new double[nodes.size()];
    for (int index = 0; index < merits.length; index++) {
      NodeFeatures load = loads.get(index);
      if (load == null || !Float.isFinite(speeds[index])) {
        merits[index] = Double.NaN;
        continue;
      }
      // No node is faster than an idle one; above 1 a prediction is only noise.
      speeds[index] = Math.max(0, Math.min(1, speeds[index]));
      merits[index] = speeds[index] - CROWDING_COST * load.demand();
      best = Math.max(best, merits[index]);
      worst = Math.min(worst, merits[index]);
    }
  }

  /**
   * From 0 for the worst node to 10 for the best. If all are alike their speed sets the score,
   * which still tells them from the nodes that are neutral for want of statistics.
   */
  public int score(int index) {
    if (Double.isNaN(merits[index])) {
      return NEUTRAL_SCORE;
    }
    if (best - worst < LEAST_DIFFERENCE) {
      return (int) Math.round(MAX_SCORE * Math.max(0, best));
    }
    // Rounded down, so that the best stands alone even when one bad node stretches the range.
    return (int) (MAX_SCORE * ((merits[index] - worst) / (best - worst)));
  }

  /** The few best nodes that have statistics, the best first. */
  List<Verdict.Candidate> leaders(int count) {
    List<Integer> leaders = new ArrayList<>();
    for (int index = 0; index < merits.length; index++) {
      if (leaders.size() < count
          ? !Double.isNaN(merits[index])
          : merits[index] > merits[leaders.get(count - 1)]) {
        leaders.add(index);
        leaders.sort(Comparator.comparingDouble(leader -> -merits[leader]));
        leaders.subList(Math.min(count, leaders.size()), leaders.size()).clear();
      }
    }
    return leaders.stream()
        .map(
            index ->
                new Verdict.Candidate(
                    nodes.get(index),
                    score(index),
                    speeds[index],
                    requireNonNull(loads.get(index)).load().usage()))
        .toList();
  }
}
