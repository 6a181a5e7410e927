package dev.sojourn.autoscaler.forecast;

import dev.sojourn.autoscaler.Prediction;
import dev.sojourn.autoscaler.learn.Conditions;
import dev.sojourn.queueing.replicas.SteadyState;
import org.jspecify.annotations.Nullable;

/** What the chain expects of an order. It costs more than the order, so it is kept a while. */
public final class Predictor {
  /** Seconds. */
  private static final double SHELF_LIFE = 20;

  private static final double LEAST_LIFE = 4;

  /** It is made anew once the forecast for each pod has moved by this share. */
  private static final double TOLERANCE = 0.1;

  private @Nullable Prediction prediction;
  private double madeAt = Double.NEGATIVE_INFINITY;
  private double madeForLoad;
  private int madeForPods;

  /** Null if the pods are too few for the load, so that latency has no bound. */
  public @Nullable Prediction predict(Conditions conditions, Blend blend, int pods, double now) {
    double load = blend.forecast() / conditions.capacity();
    boolean moved = now - madeAt >= LEAST_LIFE && !near(load / pods, madeForLoad / madeForPods);
    if (now - madeAt >= SHELF_LIFE || !near(pods, madeForPods) || moved) {
      madeAt = now;
      madeForLoad = load;
      madeForPods = pods;
      prediction = solve(new ClusterOutlook(conditions, load), blend, pods);
    }
    return prediction;
  }

  private static @Nullable Prediction solve(ClusterOutlook outlook, Blend blend, int pods) {
    double latency = outlook.latency(pods);
    if (Double.isInfinite(latency)) {
      return null;
    }
    // The user's bounds, a backlog or a correction may have moved the order from the blend's.
    double wish = Math.max(pods - 1 + 0.1, Math.min(pods, blend.pods()));
    SteadyState state = outlook.solve(wish, ChainMargins.error(blend.rung()));
    double target = blend.pods() > 0 ? blend.heldRate() / blend.pods() : 0;
    return new Prediction(latency, outlook.missRatio(state), state.meanReady(), target);
  }

  private static boolean near(double one, double other) {
    return Math.abs(one - other) <= TOLERANCE * Math.max(0.25, other);
  }
}
