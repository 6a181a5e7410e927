package dev.sojourn.queueing.overbooking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sojourn.queueing.distribution.Distribution;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.distribution.continuous.WeibullDistribution;
import org.junit.jupiter.api.Test;

class DemandTest {
  private static final Envelope PAPER = Envelope.of(new TokenBucket(5, 100));
  private static final Distribution THREE_SIZES =
      Distribution.discrete(new double[] {0.1, 1, 5}, new double[] {0.9, 0.09, 0.01});
  private static final Demand CONDITIONED = Demand.of(PAPER, weibullBelow(1.4), 1.4);
  private static final Demand MIXED =
      Demand.of(Envelope.of(new TokenBucket(10, 40)), THREE_SIZES, 30);

  /** The paper's service time, as a fine histogram of the part below a bound. */
  private static Distribution weibullBelow(double bound) {
    var weibull = new WeibullDistribution(5, 1);
    double[] values = new double[20_000];
    double[] weights = new double[values.length];
    double step = bound / values.length;
    for (int i = 0; i < values.length; i++) {
      values[i] = i + 1 == values.length ? bound : (i + 0.5) * step;
      weights[i] = weibull.probability(i * step, (i + 1) * step);
    }
    return Distribution.discrete(values, weights);
  }

  private static void check(Demand demand, double risk, int least, int peak, double mean) {
    assertThat(demand.leastSlots(risk)).isEqualTo(least);
    assertThat(demand.leastSlots(0)).isEqualTo(peak);
    assertThat(demand.mean()).isCloseTo(mean, within(0.01));
  }

  @Test
  void thePapersExampleWithATimeout() {
    Demand demand = Demand.of(PAPER, weibullBelow(2), 1.4);

    check(demand, 0.01, 108, 145, 96.7956);
    assertThat(demand.overflowBound(108)).isCloseTo(0.0045028, withinPercentage(1));
  }

  @Test
  void thePapersExampleWithAConditionedServiceTime() {
    check(CONDITIONED, 0.01, 107, 145, 96.5721);
    assertThat(CONDITIONED.overflowBound(108)).isCloseTo(0.0033636, withinPercentage(1));
  }

  @Test
  void aRiskOfOneInAMillion() {
    assertThat(CONDITIONED.leastSlots(1e-6)).isEqualTo(115);
    assertThat(CONDITIONED.overflowBound(115)).isCloseTo(2.6632e-7, withinPercentage(1));
  }

  @Test
  void theBoundIsOneBelowTheMeanAndZeroAtThePeak() {
    assertThat(CONDITIONED.overflowBound(90)).isEqualTo(1);
    assertThat(CONDITIONED.overflowBound(145)).isEqualTo(0);
  }

  @Test
  void aDualBucket() {
    var envelope = Envelope.of(new TokenBucket(2, 200), new TokenBucket(20, 50));
    Demand demand = Demand.of(envelope, Distribution.exponential(0.5), 3);

    check(demand, 0.001, 58, 170, 42.9409);
    assertThat(demand.overflowBound(55)).isCloseTo(0.0076706, withinPercentage(1));
  }

  @Test
  void rareLongRequestsGainMost() {
    check(MIXED, 0.001, 30, 210, 19.2);
    assertThat(MIXED.overflowBound(30)).isCloseTo(0.00031326, withinPercentage(1));
  }

  @Test
  void aFixedServiceTimeGainsNothing() {
    Demand demand = Demand.of(Envelope.of(new TokenBucket(4, 10)), Distribution.fixed(2), 30);

    check(demand, 0.01, 24, 24, 24);
    assertThat(demand.overflowBound(23)).isEqualTo(1);
  }

  @Test
  void admitsMoreTenantsThanTheNoBlockingRule() {
    Demand tenant = Demand.of(Envelope.of(new TokenBucket(2, 5)), THREE_SIZES, 30);

    assertThat(tenant.mostCopies(200, 0.001)).isEqualTo(56);
    assertThat(tenant.mostCopies(200, 0)).isEqualTo(7);
  }

  @Test
  void twoTiersShareTwoResources() {
    var pool = new Resources(64, 128);
    Demand both =
        CONDITIONED
            .sized(new Resources(0.25, 0.5).shareOf(pool))
            .plus(MIXED.sized(new Resources(0.5, 3).shareOf(pool)));

    assertThat(both.overflowBound(1)).isCloseTo(0.018665, withinPercentage(1));
  }

  @Test
  void constantDemandTakesItsPartOfTheCapacity() {
    assertThat(MIXED.plus(Demand.constant(5)).overflowBound(35))
        .isCloseTo(MIXED.overflowBound(30), withinPercentage(0.001));
  }

  @Test
  void theObservedEnvelopeCoversTheBurstsThatCame() {
    double[] counts = new double[1000];
    Arrays.setAll(counts, second -> second % 10 < 2 ? 10 : 0);

    Envelope envelope = Envelope.observed(counts, 1, 0);

    assertThat(envelope.requestsIn(0)).isEqualTo(10);
    assertThat(envelope.requestsIn(1)).isCloseTo(20, within(1e-9));
    assertThat(envelope.requestsIn(100)).isCloseTo(17.8 + 2.2 * 100, within(1e-9));
  }

  @Test
  void aLimitCutsThePeakAndNeverRaisesTheBound() {
    Demand two = MIXED.atMost(22).plus(MIXED);

    assertThat(two.peak()).isEqualTo(232);
    assertThat(two.overflowBound(52)).isLessThanOrEqualTo(MIXED.times(2).overflowBound(52));
    assertThat(MIXED.atMost(22).leastCapacity(0.001)).isEqualTo(22);
    assertThat(MIXED.leastCapacity(0.001)).isBetween(29.0, 30.0);
  }

  @Test
  void slotsAreNotSplitBetweenNodes() {
    var nodes =
        List.of(new Resources(4000, 8192), new Resources(2500, 16384), new Resources(16000, 1000));

    assertThat(new Resources(300, 512).slotsOn(nodes)).isEqualTo(22);
  }
}
