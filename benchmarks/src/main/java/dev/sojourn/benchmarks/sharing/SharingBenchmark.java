package dev.sojourn.benchmarks.sharing;

import dev.sojourn.benchmarks.Markdown;
import dev.sojourn.queueing.bidding.BidEstimator;
import dev.sojourn.queueing.bidding.Bids;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.queueing.overbooking.Demand;
import dev.sojourn.queueing.overbooking.Envelope;
import dev.sojourn.queueing.overbooking.TokenBucket;
import dev.sojourn.queueing.spillover.Equilibrium;
import dev.sojourn.queueing.spillover.SpillOver;
import dev.sojourn.simulator.sharing.AdviceError;
import dev.sojourn.simulator.sharing.GreedyTenants;
import dev.sojourn.simulator.sharing.SpillingGroups;
import dev.sojourn.simulator.sharing.SpotMarket;
import java.util.List;
import java.util.SplittableRandom;

/** Prints one table for each of the three models of shared capacity. */
public final class SharingBenchmark {
  private static final int SEEDS = 10;

  private SharingBenchmark() {}

  public static void main(String[] args) {
    overflow();
    advice();
    spillOver();
  }

  private static void overflow() {
    var bucket = new TokenBucket(5, 100);
    var serviceTime = Distribution.lognormal(0.5, 0.5);
    Demand demand = Demand.of(Envelope.of(bucket), serviceTime, 1.4).times(2);
    Distribution busy =
        new GreedyTenants(2, bucket, serviceTime, 1.4).inService(100_000, new SplittableRandom(1));
    System.out.println(Markdown.header("Risk", "Slots", "Bound", "Simulated overflow"));
    for (double risk : new double[] {0, 0.001, 0.01, 0.1}) {
      int slots = demand.leastSlots(risk);
      System.out.println(
          Markdown.cell(
              "| %s | %d | %.5f | %.5f |",
              risk, slots, demand.overflowBound(slots), 1 - busy.cdf(slots)));
    }
  }

  private static void advice() {
    var random = new SplittableRandom(1);
    System.out.println();
    System.out.println(
        Markdown.header(
            "Bids", "Steady load", "At a step in load", "First 1,500 s after", "Next 3,000 s"));
    for (Bids bids : List.of(new Bids(1, 2), Bids.UNIFORM, new Bids(2, 1))) {
      var error =
          new AdviceError(
              bids, new SpotMarket(bids, random.split()).run(SpotMarket.PAPER_RATE, 300_000), 10);
      double[] percents = new double[4];
      for (int seed = 1; seed <= SEEDS; seed++) {
        var market = new SpotMarket(bids, random.split());
        percents[0] +=
            100
                * error.whileLearning(new BidEstimator(), market.run(SpotMarket.PAPER_RATE, 10_000))
                / SEEDS;
        var estimator = new BidEstimator();
        market.run(2, 4000).forEach(estimator::observe);
        percents[1] += 100 * error.of(estimator.advisor()) / SEEDS;
        percents[2] +=
            100 * error.whileLearning(estimator, market.run(SpotMarket.PAPER_RATE, 1500)) / SEEDS;
        percents[3] +=
            100 * error.whileLearning(estimator, market.run(SpotMarket.PAPER_RATE, 3000)) / SEEDS;
      }
      System.out.println(
          Markdown.cell(
              "| Beta(%.0f, %.0f) | %.1f%% | %.1f%% | %.1f%% | %.1f%% |",
              bids.alpha(), bids.beta(), percents[0], percents[1], percents[2], percents[3]));
    }
  }

  private static void spillOver() {
    System.out.println();
    System.out.println(
        Markdown.header(
            "Peers", "Reserve", "Predicted rejections", "Simulated rejections", "Spilled"));
    var unguarded = new SpillOver(50, 0.5, 20, 0);
    for (SpillOver rules :
        List.of(
            new SpillOver(50, 0.5, 0, 0),
            unguarded,
            unguarded.withReserve(unguarded.recommendedReserve(0.8)))) {
      List<Equilibrium> states = rules.equilibria(0.8);
      SpillingGroups.Shares shares =
          new SpillingGroups(100, rules, new SplittableRandom(1)).afterSurge(0.8, 300);
      System.out.println(
          Markdown.cell(
              "| %d | %d | %.2f%% | %.2f%% | %.1f%% |",
              rules.peers(),
              rules.reserve(),
              100 * states.get(states.size() - 1).rejection(),
              100 * shares.rejected(),
              100 * shares.spilled()));
    }
  }
}
