package dev.sojourn.simulator.study;

import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Objective;
import dev.sojourn.simulator.cluster.Policy;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Score;
import dev.sojourn.simulator.peer.Peer;
import dev.sojourn.simulator.peer.PeerSetting;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds, with hindsight, a peer's cheapest setting that holds the SLO in the mean over the seeds.
 * Where not even the most pods hold it, meeting it overall is enough.
 *
 * <p>A setting is a shape (minimum, hold and concurrency limit) and a target. All of them would be
 * tens of thousands of runs, so the search takes a few hundred:
 *
 * <ol>
 *   <li>The least fixed count gives the scale of the minimum, and the limit to begin with.
 *   <li>On the first seed, each shape of a coarse grid gets its highest target that is good enough,
 *       by bisection from the target of the shape before. A run ends as soon as it cannot hold the
 *       SLO, or cannot come near the best so far.
 *   <li>From the best shape it moves to a cheaper neighbour for as long as there is one.
 *   <li>The best few shapes get their targets anew, in finer steps and on all seeds.
 * </ol>
 */
public final class Tuning {
  /** A setting, and its mean score. */
  public record Choice(PeerSetting setting, Score score) {
    double pods() {
      return score.meanReplicas();
    }
  }

  /** In seconds. Knative and the HPA both allow at most an hour. */
  private static final List<Double> HOLDS =
      List.of(0.0, 30.0, 60.0, 120.0, 300.0, 600.0, 1800.0, 3600.0);

  static final List<Double> GRID_HOLDS = List.of(30.0, 300.0, 1800.0);

  /** Minimums, as shares of the fixed count. */
  private static final List<Double> GRID_MINIMUMS = List.of(0.8, 0.55, 0.3, 0.0);

  private static final double MINIMUM_STEP = 0.12;
  private static final int FINALISTS = 3;

  /** A shape this much dearer than the best on one seed may still be the best on all. */
  private static final double NEAR = 1.05;

  /** Chance can fail one target and pass a higher one, so this many more are tried at the end. */
  private static final int FURTHER_TARGETS = 2;

  /** How many steps below its highest target Knative on concurrency is tried as well. */
  private static final List<Integer> CALMER_TARGETS = List.of(2, 5);

  private static final double ANY_PODS = Double.POSITIVE_INFINITY;
  private static final Comparator<Choice> CHEAPEST =
      Comparator.comparingDouble(Choice::pods)
          .thenComparingDouble(choice -> choice.score().missRatio());

  private final Scenario scenario;
  private final List<Long> seeds;
  private final Trials trials;
  private final double minWindowsMet;
  private final @Nullable Choice fixed;

  /** For peers with their own queues. It finds the fixed count at once. */
  public Tuning(Scenario scenario, List<Long> seeds) {
    this(scenario, seeds, UnaryOperator.identity());
  }

  /** {@code routing} makes of a peer's policy the one that is run. */
  public Tuning(Scenario scenario, List<Long> seeds, UnaryOperator<Policy> routing) {
    this.scenario = scenario;
    this.seeds = List.copyOf(seeds);
    trials = new Trials(scenario, routing);
    Choice holding = leastCount(Objective.WINDOWS_TO_HOLD);
    minWindowsMet = holding == null ? 0 : Objective.WINDOWS_TO_HOLD;
    fixed = holding == null ? leastCount(0) : holding;
  }

  /** Empty if no setting meets the SLO. The scenario's minimum is never lowered. */
  public Optional<Choice> best(Peer peer) {
    if (fixed == null || peer == Peer.FIXED) {
      return Optional.ofNullable(fixed);
    }
    int count = fixed.setting().minReplicas();
    Scenario limited =
        scenario.withLimits(scenario.limits().withConcurrency(fixed.setting().concurrency()));
    PeerSetting plain = PeerSetting.at(peer, peer.highestTarget(limited) / 2, limited);
    if (!peer.hasHold()) {
      return confirm(List.of(plain));
    }
    // With the fixed count as its minimum a peer is good enough, so there is always an answer.
    PeerSetting safe = plain.withMinReplicas(count).withHold(0);
    List<PeerSetting> finalists = new ArrayList<>(new Exploration(count).finalists(safe));
    finalists.add(safe);
    return confirm(finalists);
  }

  /** The best target alone, with the scenario's limits and the peer's default hold. */
  public Optional<Choice> bestTarget(Peer peer) {
    return confirm(List.of(PeerSetting.at(peer, peer.highestTarget(scenario) / 2, scenario)));
  }

  /** The limits 1 and 4 and the scenario's own, which is the most that a pod can take. */
  private List<Integer> concurrencyLimits() {
    int own = scenario.limits().concurrency();
    return IntStream.of(1, 4, own)
        .filter(limit -> own == 0 || limit <= own)
        .distinct()
        .boxed()
        .toList();
  }

  private @Nullable Choice leastCount(double windowsMet) {
    Limits limits = scenario.limits();
    Score bar = new Score(ANY_PODS, scenario.objective().errorBudget(), windowsMet);
    List<Choice> good = new ArrayList<>();
    int most = limits.maxReplicas();
    int guess = scenario.initialPods();
    for (int limit : concurrencyLimits()) {
      most =
          Bisection.firstPassing(
                  Math.max(1, limits.minReplicas()),
                  most,
                  good.isEmpty() ? guess : most,
                  count -> {
                    PeerSetting setting =
                        PeerSetting.at(Peer.FIXED, count, scenario).withConcurrency(limit);
                    return tryOut(setting, bar, seeds, good);
                  })
              .orElse(most);
    }
    return good.stream()
        .min(
            Comparator.<Choice>comparingInt(choice -> choice.setting().minReplicas())
                .thenComparingDouble(choice -> choice.score().missRatio()))
        .orElse(null);
  }

  private Optional<Choice> confirm(List<PeerSetting> finalists) {
    List<Choice> good = new ArrayList<>();
    finalists.forEach(from -> searchTarget(from, Targets.FINE, bar(good, 1), seeds, good));
    good.stream()
        .min(CHEAPEST)
        .map(Choice::setting)
        .ifPresent(
            best -> {
              Targets targets = targets(best, Targets.FINE);
              int index = targets.nearest(best.target());
              for (int i = index - 1; i >= Math.max(0, index - 1 - FURTHER_TARGETS); i--) {
                tryOut(best.withTarget(targets.at(i)), bar(good, 1), seeds, good);
              }
            });
    return good.stream().min(CHEAPEST);
  }

  /** Bisects the targets of one shape. Returns the highest that was not seen to miss the SLO. */
  private double searchTarget(
      PeerSetting from, double ratio, Score bar, List<Long> seeds, List<Choice> good) {
    Targets targets = targets(from, ratio);
    int guess = targets.nearest(from.target());
    IntPredicate passes = index -> tryOut(from.withTarget(targets.at(index)), bar, seeds, good);
    int first = Bisection.firstPassing(0, targets.last(), guess, passes).orElse(guess);
    if (from.peer() == Peer.KNATIVE) {
      // A queue sets off its panic, so a lower target, which lets none form, can be the cheaper.
      for (int steps : CALMER_TARGETS) {
        if (first + steps <= targets.last()) {
          tryOut(from.withTarget(targets.at(first + steps)), bar, seeds, good);
        }
      }
    }
    return targets.at(first);
  }

  /**
   * Adds the setting to {@code good} if it is within the bar. Returns false if it misses too much,
   * and true if it does not or was given up for its cost.
   */
  private boolean tryOut(PeerSetting setting, Score bar, List<Long> seeds, List<Choice> good) {
    Score score = trials.meanWithin(bar, setting, seeds);
    if (score.isWithin(bar)) {
      good.add(new Choice(setting, score));
    }
    return score.isWithin(new Score(ANY_PODS, bar.missRatio(), bar.windowsMet()));
  }

  private Targets targets(PeerSetting setting, double ratio) {
    return new Targets(setting.peer().highestTarget(setting.applyTo(scenario)), ratio);
  }

  private Score bar(List<Choice> good, double slack) {
    double pods = good.stream().mapToDouble(Choice::pods).min().orElse(ANY_PODS);
    return new Score(slack * pods, scenario.objective().errorBudget(), minWindowsMet);
  }

  /** The search among one peer's shapes, on the first seed. */
  private final class Exploration {
    private final int fixedCount;
    private final List<Choice> good = new ArrayList<>();
    private final Set<PeerSetting> shapes = new HashSet<>();

    Exploration(int fixedCount) {
      this.fixedCount = fixedCount;
    }

    List<PeerSetting> finalists(PeerSetting safe) {
      visit(safe.withTarget(targets(safe, Targets.COARSE).highest()));
      double guess = safe.target();
      for (double hold : GRID_HOLDS) {
        PeerSetting from = safe.withHold(hold).withTarget(guess);
        for (double share : GRID_MINIMUMS) {
          from = visit(withMinimum(from, (int) Math.round(share * fixedCount)));
          guess = share == GRID_MINIMUMS.get(0) ? from.target() : guess;
        }
      }
      for (int visited = 0; visited < shapes.size() && !good.isEmpty(); ) {
        visited = shapes.size();
        neighbours(good.stream().min(CHEAPEST).orElseThrow().setting()).forEach(this::visit);
      }
      Set<PeerSetting> taken = new HashSet<>();
      return good.stream()
          .sorted(CHEAPEST)
          .map(Choice::setting)
          .filter(setting -> taken.add(shape(setting)))
          .limit(FINALISTS)
          .toList();
    }

    private List<PeerSetting> neighbours(PeerSetting of) {
      List<PeerSetting> near = new ArrayList<>();
      int hold = HOLDS.indexOf(of.hold());
      int step = (int) Math.max(1, Math.round(MINIMUM_STEP * fixedCount));
      for (int sign : new int[] {-1, 1}) {
        near.add(of.withHold(HOLDS.get(Math.max(0, Math.min(HOLDS.size() - 1, hold + sign)))));
        near.add(withMinimum(of, of.minReplicas() + sign * step));
        near.add(withMinimum(of, of.minReplicas() + sign));
      }
      concurrencyLimits().forEach(limit -> near.add(of.withConcurrency(limit)));
      return near;
    }

    private PeerSetting withMinimum(PeerSetting setting, int minimum) {
      return setting.withMinReplicas(scenario.limits().clamp(Math.min(minimum, fixedCount)));
    }

    /** Returns the shape with the target at which its search ended. */
    private PeerSetting visit(PeerSetting from) {
      return shapes.add(shape(from))
          ? from.withTarget(
              searchTarget(from, Targets.COARSE, bar(good, NEAR), seeds.subList(0, 1), good))
          : from;
    }

    private static PeerSetting shape(PeerSetting setting) {
      return setting.withTarget(1);
    }
  }
}
