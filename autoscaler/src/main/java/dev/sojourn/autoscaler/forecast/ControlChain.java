package dev.sojourn.autoscaler.forecast;

/**
 * The Markov chain over (load level, pods), and the policy that is cheapest on it.
 *
 * <p>It extends the cluster chain of Mahmoudi's thesis (chapter 4) in two ways. There, each
 * observation of the load is drawn anew and the order is a fixed function of it. Here the load has
 * memory, as a chain of its own over a few levels, and the order is what is solved for.
 *
 * <p>A step is one pod start. In state (z, u) the policy chooses a size a. It pays for a at once,
 * but only min(u, a) serves during the step, and each pod added pays for its stop:
 *
 * <pre>
 * V(z, u) = min over a of  a + stop × max(0, a - u) + harm(z, min(u, a)) + γ Σ P(z, y) V(y, a)
 * </pre>
 *
 * <p>As in inventory control, the answer is a band for each level: order up to its low end, and
 * remove down to its high end. Steady load gets a narrow band just above the load. Bursts that end
 * within a step get nearly the same band at every level, which is a fixed count.
 *
 * <p>Value iteration goes on from its last values, one sweep for each call, so it follows a model
 * that keeps changing at a small and even cost.
 */
final class ControlChain {
  /** The load's side of the chain. Sizes and harm are in one unit, such as pods. */
  interface Load {
    /** The probability of each level one step after the given one. */
    void moves(int level, double[] next);

    /** By size, what its misses cost during a step from the given level. */
    void harm(int level, double[] cost);
  }

  private final double[] sizes;
  private final float[][] values;
  private final int[] low;
  private final int[] high;

  /** The sizes rise. */
  ControlChain(int levels, double[] sizes) {
    this.sizes = sizes;
    values = new float[levels][sizes.length];
    low = new int[levels];
    high = new int[levels];
  }

  /** One sweep of value iteration. The cost of a stop is in steps of a running pod. */
  void improve(Load load, double discount, double stop) {
    double[] next = new double[values.length];
    double[] ahead = new double[sizes.length];
    double[] harm = new double[sizes.length];
    for (int level = 0; level < values.length; level++) {
      load.moves(level, next);
      load.harm(level, harm);
      System.arraycopy(sizes, 0, ahead, 0, sizes.length);
      for (int to = 0; to < next.length; to++) {
        double weight = discount * next[to];
        float[] value = values[to];
        for (int size = 0; weight > 0 && size < ahead.length; size++) {
          ahead[size] += weight * value[size];
        }
      }
      int least = 0;
      int most = 0;
      for (int size = 1; size < sizes.length; size++) {
        least =
            ahead[size] + stop * sizes[size] < ahead[least] + stop * sizes[least] ? size : least;
        most = ahead[size] + harm[size] < ahead[most] + harm[most] ? size : most;
      }
      low[level] = least;
      high[level] = Math.max(least, most);
      for (int size = 0; size < sizes.length; size++) {
        int chosen = choice(level, size);
        double added = Math.max(0, sizes[chosen] - sizes[size]);
        values[level][size] = (float) (ahead[chosen] + stop * added + harm[Math.min(size, chosen)]);
      }
    }
  }

  double low(int level) {
    return sizes[low[level]];
  }

  double high(int level) {
    return sizes[high[level]];
  }

  /** The index of the size that the policy orders. */
  int choice(int level, int size) {
    return size < low[level] ? low[level] : Math.min(size, high[level]);
  }

  /** By level and size, the share of the next so many steps from a state that begins in each. */
  double[][] occupancy(Load load, int level, int size, int steps) {
    double[][] moves = new double[values.length][values.length];
    for (int from = 0; from < moves.length; from++) {
      load.moves(from, moves[from]);
    }
    double[][] sum = new double[values.length][sizes.length];
    double[][] law = new double[values.length][sizes.length];
    law[level][size] = 1;
    for (int step = 0; step < steps; step++) {
      double[][] next = new double[values.length][sizes.length];
      for (int from = 0; from < moves.length; from++) {
        for (int held = 0; held < sizes.length; held++) {
          double mass = law[from][held];
          sum[from][held] += mass / steps;
          for (int to = 0; mass > 0 && to < moves.length; to++) {
            next[to][choice(from, held)] += mass * moves[from][to];
          }
        }
      }
      law = next;
    }
    return sum;
  }
}
