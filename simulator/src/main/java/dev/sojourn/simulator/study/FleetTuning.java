package dev.sojourn.simulator.study;

import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Score;
import dev.sojourn.simulator.peer.Peer;
import dev.sojourn.simulator.peer.PeerSetting;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/**
 * Finds, with hindsight, one setting of a peer for many CPU-bound functions: the cheapest, in the
 * geometric mean, that meets the SLO of enough of them. The target and the hold are searched. The
 * minimum stays each scenario's own, and the concurrency limit is 1.
 */
public final class FleetTuning {
  /**
   * What all functions share.
   *
   * @param target the peer's own, but that a request rate is a share of what a pod can serve
   */
  public record Shared(Peer peer, double target, double hold) {
    public PeerSetting in(Scenario scenario) {
      double own = peer == Peer.KNATIVE_RPS ? target * scenario.podThroughput() : target;
      return PeerSetting.at(peer, own, scenario).withHold(hold).withConcurrency(1);
    }
  }

  private record Member(Scenario scenario, Trials trials) {}

  private static final Targets TARGETS = new Targets(1, Targets.COARSE);
  private static final double FIRST_TARGET = 0.4;

  /** The one that last missed its SLO is first, as it is the likeliest to end the next trial. */
  private final List<Member> members = new ArrayList<>();

  private final List<Long> seeds;
  private final int mayMiss;

  /** {@code mayMiss} of the scenarios need not meet their SLO. */
  public FleetTuning(List<Scenario> scenarios, List<Long> seeds, int mayMiss) {
    scenarios.forEach(
        each -> members.add(new Member(each, new Trials(each, UnaryOperator.identity()))));
    this.seeds = List.copyOf(seeds);
    this.mayMiss = mayMiss;
  }

  /** Empty if no setting meets enough SLOs. */
  public Optional<Shared> best(Peer peer) {
    if (peer == Peer.FIXED) {
      int most =
          members.stream().mapToInt(each -> each.scenario().limits().maxReplicas()).min().orElse(1);
      int guess = members.stream().mapToInt(each -> each.scenario().initialPods()).max().orElse(1);
      return first(1, most, guess, count -> new Shared(peer, count, 0), seeds);
    }
    List<Long> firstSeed = seeds.subList(0, 1);
    Optional<Shared> best = Optional.empty();
    double cheapest = Double.POSITIVE_INFINITY;
    double guess = FIRST_TARGET;
    for (double hold : Tuning.GRID_HOLDS) {
      Optional<Shared> found = highestTarget(new Shared(peer, guess, hold), firstSeed);
      if (found.isPresent()) {
        guess = found.get().target();
        double cost = cost(found.get(), firstSeed);
        if (cost < cheapest) {
          best = found;
          cheapest = cost;
        }
      }
    }
    return best.flatMap(from -> highestTarget(from, seeds));
  }

  private Optional<Shared> highestTarget(Shared from, List<Long> seeds) {
    return first(
        0,
        TARGETS.last(),
        TARGETS.nearest(from.target()),
        index -> new Shared(from.peer(), TARGETS.at(index), from.hold()),
        seeds);
  }

  private Optional<Shared> first(
      int least, int most, int guess, IntFunction<Shared> settings, List<Long> seeds) {
    return Bisection.firstPassing(least, most, guess, i -> meetsEnough(settings.apply(i), seeds))
        .stream()
        .mapToObj(settings)
        .findAny();
  }

  private boolean meetsEnough(Shared shared, List<Long> seeds) {
    int missed = 0;
    for (int i = 0; i < members.size() && missed <= mayMiss; i++) {
      Member member = members.get(i);
      Score bar =
          new Score(Double.POSITIVE_INFINITY, member.scenario().objective().errorBudget(), 0);
      if (!member.trials().meanWithin(bar, shared.in(member.scenario()), seeds).isWithin(bar)) {
        missed++;
        members.add(0, members.remove(i));
      }
    }
    return missed <= mayMiss;
  }

  /** The sum of the logarithms of the mean pods. */
  private double cost(Shared shared, List<Long> seeds) {
    Score any = new Score(Double.POSITIVE_INFINITY, 1, 0);
    return members.stream()
        .map(each -> each.trials().meanWithin(any, shared.in(each.scenario()), seeds))
        .mapToDouble(score -> Math.log(score.meanReplicas()))
        .sum();
  }
}
