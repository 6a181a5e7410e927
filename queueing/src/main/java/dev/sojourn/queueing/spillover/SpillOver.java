package dev.sojourn.queueing.spillover;

import dev.sojourn.queueing.internal.Bisection;
import dev.sojourn.queueing.internal.Erlang;
import dev.sojourn.queueing.internal.Require;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Marbukh's mean-field model of many like groups without queues, in which a request that finds its
 * own group full tries others. A limit on the peers tried and a reserve are added to it. Load is
 * for each slot: arrival rate times native service time, over the slots.
 *
 * @param slots in each group
 * @param penalty how much longer a spilled request holds a slot: 0.5 for half as long again
 * @param peers the other groups that a request may try
 * @param reserve a group takes spilled requests only while more slots than this are free
 */
public record SpillOver(int slots, double penalty, int peers, int reserve) {
  /** So many that more would change nothing. */
  public static final int UNLIMITED_PEERS = 1_000_000;

  public static final int SLOT_LIMIT = 100_000;

  private static final double MAX_LOAD = 100;
  private static final double LEAST_SPILL = 1e-6;
  private static final int SCAN_POINTS = 2000;
  private static final int CURVE_POINTS = 300;

  /** A group's chances of being full and of refusing a spilled request. */
  private record Group(double full, double closed) {}

  public SpillOver {
    Require.within("the number of slots", slots, 1, SLOT_LIMIT);
    Require.that(
        Require.nonNegative("the penalty", penalty) <= 100, "the penalty may be 100 at most");
    Require.within("the number of peers", peers, 0, UNLIMITED_PEERS);
    Require.within("the reserve", reserve, 0, slots);
  }

  /** All of them, least busy first. They are found by a scan, as iteration would find only one. */
  public List<Equilibrium> equilibria(double load) {
    Require.that(Require.positive("the load", load) <= MAX_LOAD, "the load may be 100 at most");
    List<Equilibrium> found = new ArrayList<>();
    double most = 1.01 * load * (1 + penalty) * Math.max(1, peers);
    double low = 0;
    boolean growing = true;
    for (int point = 0; point <= SCAN_POINTS; point++) {
      double high = most * Math.pow(LEAST_SPILL / (1 + most), 1 - (double) point / SCAN_POINTS);
      if (grows(load, high) != growing) {
        boolean stable = growing;
        double spill = Bisection.least(low, high, 1e-12, at -> grows(load, at) != stable);
        found.add(equilibrium(load, spill, stable));
        growing = !growing;
      }
      low = high;
    }
    return List.copyOf(found);
  }

  /** The equilibria of all loads as one curve, least busy first. It folds back where unstable. */
  private List<Equilibrium> curve() {
    if (peers == 0) {
      return List.of();
    }
    List<Equilibrium> curve = new ArrayList<>();
    double most = 2 * (1 + penalty) * peers;
    double previous = 0;
    for (int point = 0; point <= CURVE_POINTS; point++) {
      double spill = 1e-4 * Math.pow(most / 1e-4, (double) point / CURVE_POINTS);
      double load = Bisection.least(0, MAX_LOAD, 1e-10, at -> grows(at, spill));
      curve.add(equilibrium(load, spill, load > previous - 1e-8));
      previous = load;
    }
    return List.copyOf(curve);
  }

  /** The loads at which a surge can leave the system congested for good, if there are any. */
  public Optional<LoadRange> bistableRange() {
    List<Equilibrium> curve = curve();
    double from = Double.POSITIVE_INFINITY;
    double to = 0;
    for (int point = 1; point < curve.size(); point++) {
      if (!curve.get(point).stable()) {
        from = Math.min(from, curve.get(point).load());
        to = Math.max(to, curve.get(point - 1).load());
      }
    }
    return from < to ? Optional.of(new LoadRange(from, to)) : Optional.empty();
  }

  /** The least reserve that leaves one equilibrium at every load. */
  public int leastSafeReserve() {
    int enough = 1;
    while (enough < slots && withReserve(enough).bistableRange().isPresent()) {
      enough = Math.min(slots, 2 * enough);
    }
    return Bisection.leastInteger(0, enough, kept -> withReserve(kept).bistableRange().isEmpty());
  }

  /**
   * The least safe reserve, raised for as long as that clearly cuts the rejections at this load: a
   * single equilibrium can still be a congested one.
   */
  public int recommendedReserve(double load) {
    int best = leastSafeReserve();
    double rejection = withReserve(best).worstRejection(load);
    while (best < slots) {
      int more = Math.min(slots, best + 1 + best / 8);
      double fewer = withReserve(more).worstRejection(load);
      if (fewer > 0.99 * rejection - 1e-6) {
        break;
      }
      best = more;
      rejection = fewer;
    }
    return best;
  }

  public SpillOver withReserve(int kept) {
    return new SpillOver(slots, penalty, peers, kept);
  }

  private double worstRejection(double load) {
    return equilibria(load).stream().mapToDouble(Equilibrium::rejection).max().orElseThrow();
  }

  private Equilibrium equilibrium(double load, double spill, boolean stable) {
    Group group = group(load, spill);
    return new Equilibrium(load, group.full, stable, group.full * Math.pow(group.closed, peers));
  }

  /** Whether this spilled load, for each slot, causes more than itself. */
  private boolean grows(double load, double spill) {
    Group group = group(load, spill);
    return (1 + penalty) * load * group.full * meanTries(group.closed, peers) > spill;
  }

  /** The mean number of peers that a request tries when each refuses with this chance. */
  static double meanTries(double refusal, int peers) {
    return refusal >= 1 ? peers : (1 - Math.pow(refusal, peers)) / (1 - refusal);
  }

  private Group group(double load, double spill) {
    double full = Erlang.loss(slots - reserve, slots * (load + spill));
    double closed = full;
    for (int held = slots - reserve + 1; held <= slots && full > 0; held++) {
      full = Erlang.nextLoss(held, slots * load, full);
      closed += full * (1 - closed);
    }
    return new Group(full, closed);
  }
}
