package dev.sojourn.queueing.bidding;

import dev.sojourn.queueing.internal.Erlang;
import dev.sojourn.queueing.internal.Require;
import java.util.OptionalDouble;

/**
 * Ghit and Tantawi's slowdown, {@code 1 / (1 - scale * (1 - rank)^shape)^2}: a bid's mean response
 * time over the mean service time of all jobs. A bid's rank is the share of bids below it. With the
 * load as scale and a shape of 1 it is exact for one pre-emptive server.
 */
public record SlowdownCurve(double scale, double shape) {
  public SlowdownCurve {
    Require.that(scale > 0 && scale < 1, "the scale must be above 0 and below 1, not " + scale);
    Require.positive("the shape", shape);
  }

  /** The exact slowdown at exponential servers that never pre-empt, each with this load. */
  public static double withoutPreemption(int servers, double load, double rank) {
    Require.within("the number of servers", servers, 1, Integer.MAX_VALUE - 1);
    double loss = Erlang.loss(servers, servers * load);
    double waits = loss / (1 - load * (1 - loss));
    return 1 + waits / servers * new SlowdownCurve(load, 1).slowdown(rank);
  }

  public double slowdown(double rank) {
    double free = 1 - scale * Math.pow(1 - Require.probability("the rank", rank), shape);
    return 1 / (free * free);
  }

  /** The least rank that is slowed no more than this; empty below 1, which nothing attains. */
  public OptionalDouble rankFor(double slowdown) {
    if (Require.positive("the slowdown", slowdown) < 1) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.of(
        Math.max(0, 1 - Math.pow((1 - 1 / Math.sqrt(slowdown)) / scale, 1 / shape)));
  }

  /** The derivatives of the slowdown by scale and by shape. */
  double[] gradient(double rank) {
    if (rank == 1) {
      return new double[2];
    }
    double above = Math.pow(1 - rank, shape);
    double byScale = 2 * above / Math.pow(1 - scale * above, 3);
    return new double[] {byScale, byScale * scale * Math.log(1 - rank)};
  }
}
