package dev.sojourn.simulator.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.autoscaler.Prediction;
import dev.sojourn.dispatch.QueueOrder;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.Scenarios;
import dev.sojourn.simulator.arrival.Arrivals;
import dev.sojourn.simulator.arrival.BatchArrivals;
import dev.sojourn.simulator.arrival.RateSeries;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Objective;
import dev.sojourn.simulator.cluster.PodModel;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.ServiceTime;
import java.util.Arrays;
import java.util.Objects;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What Model mode learns and orders with the loop closed. */
class ModelModeTest {
  private static final Distribution WORK = Distribution.lognormal(0.1, 0.5);
  private static final Distribution QUICK = Distribution.fixed(2);

  @Test
  void theSameLoadGetsMorePodsWhenItIsNoisierAndMoreStillWhenPodsStartSlowly() {
    double steady = meanOrder(RateSeries.steady(60, 1200), 2);
    double noisy = meanOrder(wandering(), 2);
    double noisyAndSlow = meanOrder(wandering(), 40);

    assertThat(steady).isBetween(7.0, 8.5);
    assertThat(noisy).isGreaterThan(steady + 0.5);
    assertThat(noisyAndSlow).isGreaterThan(noisy + 0.5);
  }

  @Test
  void theChainsPredictionIsWhatIsThenObserved() {
    Decisions run = Decisions.of(Scenarios.webFunction(RateSeries.steady(60, 600), 1));
    double[] predicted =
        run.byTime().tailMap(200.0).values().stream()
            .map(Decision::prediction)
            .filter(Objects::nonNull)
            .mapToDouble(Prediction::latency)
            .sorted()
            .toArray();

    assertThat(predicted[predicted.length / 2])
        .isCloseTo(run.outcome().requests().p95(), withinPercentage(20));
    assertThat(run.at(600).prediction().meanReplicas())
        .isCloseTo(run.replicas(200, 600).getAverage(), within(1.0));
  }

  @ParameterizedTest
  @ValueSource(ints = {60, 70})
  void aPredictionEndsSoonAfterTheLoadOutgrowsThePods(int surge) {
    Arrivals step = new RateSeries(new double[] {0, surge, 120}, new double[] {8, 80});
    PodModel pods = PodModel.cpuBound(WORK, QUICK);

    Decisions run = Decisions.of(scenario(step, pods, new Limits(2, 2, 1, 30), 0.5));

    assertThat(run.at(surge).prediction()).isNotNull();
    assertThat(run.at(surge + 6).prediction()).isNull();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void thePredictedPodsAndMissesAreWhatFollows(boolean oldestFirst) {
    Scenario scenario = Scenarios.webFunction(RateSeries.steady(25, 1800), 1);
    QueueOrder order = oldestFirst ? QueueOrder.FIFO : QueueOrder.DEADLINE;
    Decisions run =
        Decisions.of(
            scenario,
            SojournPolicy.of(scenario)
                .withScaling(settings -> settings.withOldestFirst(oldestFirst))
                .withDispatch(rules -> rules.withQueueOrder(order)));
    var predictions =
        run.byTime().tailMap(300.0).values().stream()
            .map(Decision::prediction)
            .filter(Objects::nonNull)
            .toList();

    assertThat(predictions.stream().mapToDouble(Prediction::meanReplicas).average().orElseThrow())
        .isCloseTo(run.replicas(300, 1800).getAverage(), withinPercentage(15));
    assertThat(
            predictions.stream().mapToDouble(Prediction::missRatio).average().orElseThrow()
                / run.missRatio(300, 1800))
        .isBetween(0.5, 2.0);
    assertThat(run.missRatio(300, 1800)).isLessThan(0.05);
  }

  @Test
  void twoMinutesShowAWakeUpAScaleUpAHeldSloAScaleDownAndZero() {
    Scenario scenario =
        scenario(
            RateSeries.ofBins(20, 4, 35, 35, 4, 4, 0),
            PodModel.cpuBound(WORK, QUICK),
            new Limits(0, 8, 0, 30),
            0.5);

    Decisions run =
        Decisions.of(scenario, SojournPolicy.of(scenario).withScaling(s -> s.withKeepWarm(10)));

    assertThat(run.at(18).replicas()).isBetween(1, 2);
    assertThat(run.replicas(25, 60).getMin()).isGreaterThanOrEqualTo(5);
    assertThat(run.missRatio(32, 100)).isLessThan(0.05);
    assertThat(run.at(98).replicas()).isLessThanOrEqualTo(3);
    assertThat(run.at(115).replicas()).isZero();
  }

  @Test
  void oneSurgeDoesNotLeaveAWideMarginBehind() {
    Arrivals step = new RateSeries(new double[] {0, 900, 1500}, new double[] {20, 80});
    PodModel slow = PodModel.cpuBound(WORK, Distribution.fixed(20));

    Decisions run = Decisions.of(scenario(step, slow, new Limits(1, 100, 4, 30), 0.5));

    assertThat(run.missRatio(980, 1500)).isLessThan(0.05);
    assertThat(run.replicas(1200, 1500).getAverage()).isLessThan(2 * 8);
  }

  @Test
  void burstsInALongLullLoseFewWindows() {
    var random = new Random(1);
    double[] rates = new double[360];
    for (int bin = 0; bin < rates.length; bin++) {
      double busy = bin < 60 && random.nextDouble() < 0.5 ? 60 : 10;
      rates[bin] = bin < 60 ? busy : random.nextInt(30) == 0 ? 30 : 3;
    }
    PodModel pods = PodModel.cpuBound(WORK, Distribution.fixed(10));

    Decisions run =
        Decisions.of(
            Scenario.running(
                RateSeries.ofBins(10, rates),
                pods,
                new Limits(1, 100, 4, 30),
                new Objective(0.5, 0.95)));

    assertThat(run.outcome().score().windowsMet()).isGreaterThanOrEqualTo(0.9);
    assertThat(run.outcome().score().meanReplicas()).isLessThan(6.5);
  }

  @Test
  void theSlowFirstRequestsOfNewPodsDoNotCallForMorePods() {
    Arrivals step = new RateSeries(new double[] {0, 60, 150}, new double[] {2, 25});
    Distribution wait = Distribution.lognormal(0.2, 0.5);
    PodModel pods = PodModel.ioBound(wait, Scenarios.FIVE_SECONDS);
    Limits limits = new Limits(1, 100, 2, 30);

    Decisions quick = Decisions.of(scenario(step, pods, limits, 1));
    Decisions slowAtFirst =
        Decisions.of(scenario(step, pods.withColdTime(Scenarios.FIVE_SECONDS), limits, 1));

    assertThat(slowAtFirst.replicas(72, 100).getAverage())
        .isCloseTo(quick.replicas(72, 100).getAverage(), within(1.0));
    assertThat(slowAtFirst.byTime().tailMap(72.0).values())
        .map(Decision::leastLatency)
        .allSatisfy(
            least -> assertThat(least).isCloseTo(wait.quantile(0.95), withinPercentage(15)));
  }

  @Test
  void burstsOfTenAreServedWithinTheSlo() {
    Arrivals bursts = new BatchArrivals(RateSeries.steady(4, 600), 10);

    Decisions run = Decisions.of(Scenarios.webFunction(bursts, 1));

    assertThat(run.missRatio(60, 600)).isLessThan(0.05);
    assertThat(run.replicas(60, 600).getAverage()).isBetween(7.0, 13.0);
  }

  @Test
  void theConcurrencyLimitFollowsWhatAPodCanWorkOnAtOnce() {
    assertThat(afterLearning(1).concurrencyLimit()).isEqualTo(2);
    assertThat(afterLearning(4).concurrencyLimit()).isBetween(6, 10);
    assertThat(afterLearning(4).replicas()).isBetween(4, 6);
    assertThat(afterLearning(Double.POSITIVE_INFINITY).replicas()).isBetween(1, 2);
  }

  @Test
  void anSloOutOfReachCostsLittleMoreThanTheWorkItself() {
    PodModel pods = PodModel.cpuBound(WORK, QUICK);

    Decisions run =
        Decisions.of(scenario(RateSeries.steady(40, 600), pods, new Limits(1, 100, 4, 30), 0.05));

    assertThat(run.at(600).sloAttainable()).isFalse();
    assertThat(run.at(600).leastLatency()).isCloseTo(WORK.quantile(0.95), withinPercentage(8));
    assertThat(run.replicas(60, 600).getMax()).isLessThanOrEqualTo(2 * 4);
  }

  private static Decision afterLearning(double cores) {
    PodModel pods = new PodModel(ServiceTime.linear(WORK, 0), cores, QUICK, null);
    Limits limits = new Limits(1, 100, 0, 30);
    return Decisions.of(scenario(RateSeries.steady(140, 120), pods, limits, 0.5)).at(120);
  }

  /** A mean of 60 requests a second, drawn anew from 30 to 90 each half minute. */
  private static Arrivals wandering() {
    double[] rates = new SplittableRandom(1).doubles(40, 30, 90).toArray();
    double mean = Arrays.stream(rates).average().orElseThrow();
    return RateSeries.ofBins(30, Arrays.stream(rates).map(r -> r * 60 / mean).toArray());
  }

  private static double meanOrder(Arrivals arrivals, double podStart) {
    PodModel pods = PodModel.cpuBound(WORK, Distribution.fixed(podStart));
    Scenario scenario = scenario(arrivals, pods, new Limits(1, 100, 4, 30), 0.5);
    return Decisions.of(scenario.withInitialPods(9)).replicas(400, 1200).getAverage();
  }

  private static Scenario scenario(Arrivals arrivals, PodModel pods, Limits limits, double slo) {
    return new Scenario(arrivals, pods, limits, new Objective(slo, 0.95), limits.minReplicas(), 0);
  }
}
