package dev.sojourn.simulator.sharing;

import dev.sojourn.queueing.spillover.SpillOver;
import java.util.random.RandomGenerator;

/**
 * The system that {@link SpillOver} approximates: groups without queues, exponential service, and
 * peers tried at random. Time is in native service times.
 */
public final class SpillingGroups {
  /** Shares of the requests that arrived. */
  public record Shares(double rejected, double spilled) {}

  /** The groups of the requests in service, in no order. */
  private static final class InService {
    final int[] groups;
    int size;

    InService(int slots) {
      groups = new int[slots];
    }

    int removeAny(RandomGenerator random) {
      int index = random.nextInt(size);
      int group = groups[index];
      groups[index] = groups[--size];
      return group;
    }
  }

  private final SpillOver rules;
  private final RandomGenerator random;
  private final int[] busy;
  private final InService own;
  private final InService spilled;

  public SpillingGroups(int groups, SpillOver rules, RandomGenerator random) {
    this.rules = rules;
    this.random = random;
    busy = new int[groups];
    own = new InService(groups * rules.slots());
    spilled = new InService(groups * rules.slots());
  }

  /** Runs at this load for 20, overloads for 10, settles for 30, and measures for {@code time}. */
  public Shares afterSurge(double load, double time) {
    run(load, 20);
    run(1.2, 10);
    run(load, 30);
    return run(load, time);
  }

  private Shares run(double load, double time) {
    double arrivalRate = load * rules.slots() * busy.length;
    long arrivals = Math.round(arrivalRate * time);
    long rejections = 0;
    long spills = 0;
    for (long arrived = 0; arrived < arrivals; ) {
      double event =
          random.nextDouble(arrivalRate + own.size + spilled.size / (1 + rules.penalty()));
      if (event >= arrivalRate) {
        busy[(event < arrivalRate + own.size ? own : spilled).removeAny(random)]--;
        continue;
      }
      arrived++;
      int home = random.nextInt(busy.length);
      if (busy[home] < rules.slots()) {
        start(own, home);
      } else if (spill(home)) {
        spills++;
      } else {
        rejections++;
      }
    }
    return new Shares((double) rejections / arrivals, (double) spills / arrivals);
  }

  private boolean spill(int home) {
    for (int tried = 0; tried < rules.peers(); tried++) {
      int peer = (home + 1 + random.nextInt(busy.length - 1)) % busy.length;
      if (busy[peer] < rules.slots() - rules.reserve()) {
        start(spilled, peer);
        return true;
      }
    }
    return false;
  }

  private void start(InService kind, int group) {
    kind.groups[kind.size++] = group;
    busy[group]++;
  }
}
