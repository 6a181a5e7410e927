package dev.sojourn.autoscaler.forecast;

import dev.sojourn.autoscaler.Tuning;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The load as a Markov chain, counted from the arrivals, and the misses that each size would have
 * had at each level. Levels and sizes are multiples of a base rate that the caller chooses, so what
 * is learned at one load holds at another.
 *
 * <p>Two priors fill in for levels that have been seen little: that the load stays where it is, and
 * that it behaves as it does from the other levels.
 */
final class LoadModel {
  /** The upper ends of all levels but the last. */
  private static final double[] EDGES = {.15, .6, .85, .95, 1.05, 1.18, 1.6, 3};

  static final int LEVELS = EDGES.length + 1;

  /** From 0.4 to 28, in steps of 5%. */
  static final double[] SIZES =
      IntStream.range(0, 88).mapToDouble(i -> 0.4 * Math.pow(1.05, i)).toArray();

  /**
   * The prior: pods that only just carry a load miss this share, and the load is this uncertain.
   */
  private static final double MISSED_AT_CAPACITY = 0.15;

  private static final double UNCERTAINTY = 0.1;

  private final Tuning tuning;
  private final double[][] moves = new double[LEVELS][LEVELS];
  private final float[][] harm = new float[LEVELS][SIZES.length];
  private final float[][] late = new float[LEVELS][SIZES.length];
  private final double[] arrivals = new double[LEVELS];

  /** By level, the multiple of the base that the load has lately been there. */
  private final double[] multiples = new double[LEVELS];

  /** By level, the base rate summed over the seconds that were counted. */
  private final double[] exposure = new double[LEVELS];

  /** The weight of what is counted now. It grows, which is cheaper than fading all the rest. */
  private double weight = 1;

  LoadModel(Tuning tuning) {
    this.tuning = tuning;
  }

  /** Notes where the load is, and gives its level. */
  int place(double multiple) {
    int level = 0;
    while (level < EDGES.length && multiple > EDGES[level]) {
      level++;
    }
    multiples[level] += (multiple - multiples[level]) * (multiples[level] == 0 ? 1 : 0.2);
    return level;
  }

  static int sizeOf(double multiple) {
    int found = Arrays.binarySearch(SIZES, multiple);
    return Math.min(SIZES.length - 1, found < 0 ? -found - 1 : found);
  }

  void passSecond() {
    weight *= 1 + 1 / tuning.memory();
    if (weight > 1e6) {
      for (int level = 0; level < LEVELS; level++) {
        exposure[level] /= weight;
        arrivals[level] /= weight;
        for (int to = 0; to < LEVELS; to++) {
          moves[level][to] /= weight;
        }
        for (int size = 0; size < SIZES.length; size++) {
          harm[level][size] /= (float) weight;
          late[level][size] /= (float) weight;
        }
      }
      weight = 1;
    }
  }

  void countMove(int from, int to, double base) {
    moves[from][to] += weight * base;
  }

  /** Puts a share of a second, as played at each size, down to a level of the step before. */
  void countSecond(int level, double share, double base, double came, FluidQueue.Lanes played) {
    double counted = weight * share;
    exposure[level] += counted * base;
    arrivals[level] += counted * came;
    for (int size = 0; size < SIZES.length && played.harm[size] > 0; size++) {
      harm[level][size] += (float) (counted * played.harm[size]);
      late[level][size] += (float) (counted * played.late[size]);
    }
  }

  /** Arrivals in the step after a level, as a multiple of the base. */
  double arrivals(int level) {
    return exposure[level] > 0 ? arrivals[level] / exposure[level] : 0;
  }

  /** Those of {@link #arrivals} that are late at a size. */
  double late(int level, int size) {
    return exposure[level] > 0 ? late[level][size] / exposure[level] : 0;
  }

  /**
   * The model as it stands, with its priors.
   *
   * @param step seconds
   * @param room the requests that the base's pods can have without one being late
   * @param price of a miss
   */
  ControlChain.Load estimate(double base, int step, double room, double price) {
    double prior = weight * tuning.priorSeconds() * base;
    double[] allHarm = new double[SIZES.length];
    double[] allMoves = new double[LEVELS];
    double exposed = 1e-9;
    for (int level = 0; level < LEVELS; level++) {
      exposed += exposure[level];
      for (int size = 0; size < SIZES.length; size++) {
        allHarm[size] += harm[level][size];
      }
      for (int to = 0; to < LEVELS; to++) {
        allMoves[to] += moves[level][to];
      }
    }
    double allExposure = exposed;
    double borrowed = Math.min(0.5, weight * tuning.pooledSteps() * step * base / exposed);
    return new ControlChain.Load() {
      @Override
      public void moves(int level, double[] next) {
        double total = 0;
        for (int to = 0; to < LEVELS; to++) {
          next[to] = moves[level][to] + borrowed * allMoves[to] + (to == level ? prior : 0);
          total += next[to];
        }
        for (int to = 0; to < LEVELS; to++) {
          next[to] /= total;
        }
      }

      @Override
      public void harm(int level, double[] cost) {
        double load = Math.max(1, Math.max(multiples[level], level == 0 ? 0 : EDGES[level - 1]));
        double perSpread = 1 / (UNCERTAINTY + 0.5 / (room * load));
        double scale = price / (exposure[level] + prior + borrowed * allExposure);
        for (int size = 0; size < SIZES.length; size++) {
          double guess = load * priorHarm(SIZES[size] / load - 1, perSpread);
          cost[size] = scale * (harm[level][size] + prior * guess + borrowed * allHarm[size]);
        }
      }
    };
  }

  /** It falls about exponentially with the spare capacity; a power costs less than Math.exp. */
  private double priorHarm(double spare, double perSpread) {
    if (spare < 0) {
      return MISSED_AT_CAPACITY - (1 + tuning.tailPrice()) * spare;
    }
    double root = 1 - spare * perSpread / 16;
    double fourth = root * root * root * root;
    return root <= 0 ? 0 : MISSED_AT_CAPACITY * fourth * fourth * fourth * fourth;
  }
}
