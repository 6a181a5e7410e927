package dev.sojourn.autoscaler.forecast;

import dev.sojourn.autoscaler.Tuning;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * One view of the load: as a multiple of a base rate that follows it at one pace. It has its own
 * load model and policy, and a record of what that policy's orders would have cost.
 */
final class TimeScale {
  /** In pods. Below this the count is one anyway. */
  private static final double LEAST_BASE = 0.3;

  /** Seconds: the longest step, which bounds memory, and the time between two sweeps. */
  private static final int LONGEST_STEP = 300;

  private static final int SWEEP = 3;
  private static final int FIRST_SWEEPS = 10;

  /** The least number of steps that the horizon spans. */
  private static final int LEAST_STEPS = 4;

  private record Past(int level, double base, double wish) {}

  private final Tuning tuning;
  private final LoadModel model;
  private final ControlChain chain = new ControlChain(LoadModel.LEVELS, LoadModel.SIZES);
  private final FluidQueue.Lanes atEachSize = new FluidQueue.Lanes(LoadModel.SIZES.length);
  private final FluidQueue.Lanes asOrdered = new FluidQueue.Lanes(1);

  /** The last step's seconds, and how many of them were at each level. */
  private final Deque<Past> past = new ArrayDeque<>();

  private final int[] secondsAtLevel = new int[LoadModel.LEVELS];
  private long seconds;
  private int step = 1;
  private double basePods;
  private int level;
  private double wish;
  private double cost;

  /**
   * One second of load.
   *
   * @param recent the rate that says which level the load is at
   * @param mostPods what no wish exceeds
   * @param price of a miss
   */
  record Second(
      FluidQueue queue,
      double arrivals,
      double recent,
      double podStart,
      double mostPods,
      double price) {}

  TimeScale(Tuning tuning) {
    this.tuning = tuning;
    this.model = new LoadModel(tuning);
  }

  /**
   * Learns from a second and its arrivals by slot, and makes the next wish; with a margin, that
   * many times the base.
   */
  void advance(Second second, double[] slots, double rate, @Nullable Double fixedMargin) {
    FluidQueue queue = second.queue();
    double base = Math.max(LEAST_BASE * queue.capacity(), rate);
    step = (int) Math.max(1, Math.min(LONGEST_STEP, Math.round(second.podStart())));
    basePods = base / queue.capacity();
    level = model.place(second.recent() / base);
    learn(second, slots);
    for (int sweep = seconds == 0 ? FIRST_SWEEPS : seconds % SWEEP == 0 ? 1 : 0;
        sweep > 0;
        sweep--) {
      double discount = Math.exp(-step / Math.max(tuning.horizon(), LEAST_STEPS * step));
      chain.improve(estimate(queue, second.price()), discount, tuning.podStop() / step);
    }
    seconds++;
    double before = Math.max(1, wish);
    wish = Math.max(chain.low(level) * basePods, Math.min(wish, chain.high(level) * basePods));
    wish = fixedMargin == null ? Math.min(wish, second.mostPods()) : fixedMargin * basePods;
    // Whole pods follow a wish's small steps only about half of the time.
    double stops = tuning.podStop() * Math.max(0, wish - before) / 2;
    double misses = second.price() * asOrdered.harm[0] / queue.capacity();
    cost = cost * (1 - 1 / tuning.recordMemory()) + Math.max(1, wish) + stops + misses;
    past.add(new Past(level, base, wish));
    secondsAtLevel[level]++;
    while (past.size() > step) {
      secondsAtLevel[past.removeFirst().level()]--;
    }
  }

  /** The pods that serve now were ordered a step ago, for the base of that time. */
  private void learn(Second second, double[] slots) {
    model.passSecond();
    Past then = past.peekFirst();
    if (then == null) {
      return;
    }
    double pods = then.base() / second.queue().capacity();
    Arrays.setAll(atEachSize.pods, size -> LoadModel.SIZES[size] * pods);
    second.queue().play(slots, atEachSize);
    for (int earlier = 0; earlier < LoadModel.LEVELS; earlier++) {
      if (secondsAtLevel[earlier] > 0) {
        double share = (double) secondsAtLevel[earlier] / past.size();
        model.countSecond(earlier, share, then.base(), second.arrivals(), atEachSize);
      }
    }
    if (past.size() >= step) {
      model.countMove(then.level(), level, then.base());
    }
    double ready = wish;
    for (Past each : past) {
      ready = Math.min(ready, each.wish());
    }
    asOrdered.pods[0] = Math.max(1, ready);
    second.queue().play(slots, asOrdered);
  }

  private ControlChain.Load estimate(FluidQueue queue, double price) {
    return model.estimate(
        basePods * queue.capacity(), step, queue.room() * Math.max(1, basePods), price);
  }

  /** Pods, before rounding. */
  double wish() {
    return wish;
  }

  /** The pod-seconds and priced misses that its wishes would have come to lately. */
  double cost() {
    return cost;
  }

  /** What the chain expects of the next steps, were the count this many times its own wish. */
  Outlook outlook(FluidQueue queue, double factor, int steps) {
    double[][] shares =
        chain.occupancy(estimate(queue, 1), level, LoadModel.sizeOf(wish / basePods), steps);
    double pods = 0;
    double late = 0;
    double arrivals = 0;
    for (int at = 0; at < LoadModel.LEVELS; at++) {
      for (int size = 0; size < LoadModel.SIZES.length; size++) {
        double share = shares[at][size];
        if (share > 0) {
          double serving = factor * LoadModel.SIZES[Math.min(size, chain.choice(at, size))];
          pods += share * serving * basePods;
          late += share * model.late(at, LoadModel.sizeOf(serving));
          arrivals += share * model.arrivals(at);
        }
      }
    }
    return new Outlook(pods, arrivals > 0 ? Math.min(1, late / arrivals) : 0);
  }

  /** The mean of the ready pods, and the share of requests that overflow them. */
  record Outlook(double pods, double overflow) {}

  /** Forgets the load, and keeps what has been learned of it. */
  void sleep() {
    past.clear();
    Arrays.fill(secondsAtLevel, 0);
    atEachSize.clear();
    asOrdered.clear();
    wish = 0;
  }
}
