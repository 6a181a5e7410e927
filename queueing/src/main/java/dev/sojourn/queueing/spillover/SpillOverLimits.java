package dev.sojourn.queueing.spillover;

import dev.sojourn.queueing.internal.Bisection;
import dev.sojourn.queueing.internal.Require;
import java.util.ArrayList;
import java.util.List;

/** The two extremes of group size that Marbukh solves: very large groups, and single servers. */
public final class SpillOverLimits {
  /** A server's chance of being busy, and its mean requests, the one in service included. */
  public record SingleServer(double busy, double meanRequests) {}

  private SpillOverLimits() {}

  /** The bistable loads of infinitely large groups with unlimited peers and no reserve. */
  public static LoadRange fluidBistableRange(double penalty) {
    return new LoadRange(1 / (1 + Require.nonNegative("the penalty", penalty)), 1);
  }

  /** The equilibria of infinitely large groups (the paper's equation 34), least busy first. */
  public static List<Equilibrium> fluidEquilibria(double load, double penalty) {
    Require.positive("the load", load);
    LoadRange bistable = fluidBistableRange(penalty);
    List<Equilibrium> found = new ArrayList<>();
    if (load <= bistable.to()) {
      found.add(new Equilibrium(load, 0, true, 0));
    }
    if (bistable.contains(load)) {
      found.add(new Equilibrium(load, (1 - load) / (load * penalty), false, 0));
    }
    if (load > bistable.from()) {
      found.add(new Equilibrium(load, 1, true, 1 - bistable.from() / load));
    }
    return List.copyOf(found);
  }

  /**
   * Groups of one server, where a request that finds no peer idle queues at its own (equations 25
   * to 28). The paper's limit of these for unlimited peers drops a factor, so it is not used.
   */
  public static SingleServer singleServer(double load, double penalty, int peers) {
    Require.that(load > 0 && load < 1, "the load must be above 0 and below 1, not " + load);
    Require.nonNegative("the penalty", penalty);
    Require.within("the number of peers", peers, 0, SpillOver.UNLIMITED_PEERS);
    double busy =
        Bisection.least(
            0,
            1,
            1e-15,
            guess -> {
              double whenIdle =
                  load * (1 + (1 + penalty) * guess * SpillOver.meanTries(guess, peers));
              return whenIdle / (1 - load * Math.pow(guess, peers) + whenIdle) <= guess;
            });
    return new SingleServer(busy, busy / (1 - load * Math.pow(busy, peers)));
  }
}
