package dev.sojourn.simulator.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.queueing.bidding.BidAdvisor;
import dev.sojourn.queueing.bidding.BidEstimator;
import dev.sojourn.queueing.bidding.Bids;
import dev.sojourn.queueing.bidding.FinishedJob;
import dev.sojourn.queueing.bidding.SlowdownCurve;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SpotMarketTest {
  private static final List<FinishedJob> LONG_RUN = market(1).run(SpotMarket.PAPER_RATE, 60_000);

  private static SpotMarket market(long seed) {
    return new SpotMarket(Bids.UNIFORM, new SplittableRandom(seed));
  }

  @Test
  void leastSquaresFindsThePapersCurve() {
    var error = new AdviceError(Bids.UNIFORM, LONG_RUN, 20);

    SlowdownCurve best =
        IntStream.range(0, 50 * 60)
            .mapToObj(
                point ->
                    new SlowdownCurve(0.4 + point % 50 * 0.01, 1 + Math.floorDiv(point, 50) * 0.05))
            .min(
                Comparator.comparingDouble(
                    curve -> squared(error, new BidAdvisor(Bids.UNIFORM, curve))))
            .orElseThrow();

    assertThat(best.scale()).isBetween(0.58, 0.66);
    assertThat(best.shape()).isBetween(2.2, 2.8);
  }

  @Test
  void theAdvisorIsWithinFivePercent() {
    var error = new AdviceError(Bids.UNIFORM, LONG_RUN, 10);

    assertThat(error.whileLearning(new BidEstimator(), market(2).run(SpotMarket.PAPER_RATE, 8000)))
        .isLessThan(0.05);
  }

  @Test
  void theAdvisorFollowsAStepInLoad() {
    var error = new AdviceError(Bids.UNIFORM, LONG_RUN, 10);
    var estimator = new BidEstimator();
    SpotMarket market = market(2);
    market.run(2, 4000).forEach(estimator::observe);
    assertThat(error.of(estimator.advisor())).isGreaterThan(0.15);

    market.run(SpotMarket.PAPER_RATE, 2000).forEach(estimator::observe);

    assertThat(error.whileLearning(estimator, market.run(SpotMarket.PAPER_RATE, 3000)))
        .isLessThan(0.05);
  }

  private static double squared(AdviceError truth, BidAdvisor advisor) {
    return IntStream.range(0, truth.bids.length)
        .mapToDouble(range -> advisor.slowdown(truth.bids[range]) - truth.slowdowns[range])
        .map(error -> error * error)
        .sum();
  }
}
