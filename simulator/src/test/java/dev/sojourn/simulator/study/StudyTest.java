package dev.sojourn.simulator.study;

import static dev.sojourn.simulator.Scenarios.webFunction;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.arrival.RateSeries;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.PodModel;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Score;
import dev.sojourn.simulator.cluster.Simulation;
import dev.sojourn.simulator.peer.Peer;
import dev.sojourn.simulator.peer.PeerSetting;
import dev.sojourn.simulator.platform.GatewayQueue;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StudyTest {
  private static final Scenario SCENARIO = webFunction(RateSeries.ofBins(100, 8, 12, 35, 10), 1);
  private static final Scenario BURSTS =
      webFunction(RateSeries.ofBins(10, 1, 1, 1, 1, 1, 1, 1, 1, 1, 80, 1, 1, 1, 1, 1, 80, 1), 1);
  private static final List<Long> SEEDS = List.of(1L, 2L);

  @ParameterizedTest
  @EnumSource(names = {"KNATIVE_RPS", "HPA"})
  void theSearchComesCloseToRunningAWholeGridToItsEnd(Peer peer) {
    double cheapest = Double.POSITIVE_INFINITY;
    for (int minimum = 1; minimum <= 4; minimum++) {
      for (double hold : new double[] {0, 300}) {
        for (double share = 1; share > 0.1; share /= 1.2) {
          double target = share * peer.highestTarget(SCENARIO.withLimits(limit(1)));
          Score score = score(new PeerSetting(peer, target, minimum, hold, 1), SCENARIO);
          if (SCENARIO.objective().isHeldBy(score)) {
            cheapest = Math.min(cheapest, score.meanReplicas());
          }
        }
      }
    }

    Tuning.Choice choice = new Tuning(SCENARIO, SEEDS).best(peer).orElseThrow();

    assertThat(cheapest).isFinite();
    assertThat(choice.score().meanReplicas()).isLessThan(1.02 * cheapest);
    assertThat(choice.score()).isEqualTo(score(choice.setting(), SCENARIO));
    assertThat(SCENARIO.objective().isHeldBy(choice.score())).isTrue();
  }

  @Test
  void knativeOnConcurrencyGetsATargetThatKeepsItOutOfPanic() {
    Scenario single = SCENARIO.withLimits(limit(1));
    Score highest = score(new PeerSetting(Peer.KNATIVE, 1, 4, 0, 1), single);

    Score best = new Tuning(single, SEEDS).best(Peer.KNATIVE).orElseThrow().score();

    assertThat(single.objective().isHeldBy(highest)).isTrue();
    assertThat(best.meanReplicas()).isLessThan(0.8 * highest.meanReplicas());
  }

  @Test
  void theFixedCountIsTheLeastThatHoldsTheSlo() {
    Tuning.Choice choice = new Tuning(BURSTS, SEEDS).best(Peer.FIXED).orElseThrow();

    assertThat(BURSTS.objective().isHeldBy(choice.score())).isTrue();
    for (int limit : new int[] {1, 4}) {
      PeerSetting fewer =
          PeerSetting.at(Peer.FIXED, choice.setting().target() - 1, BURSTS).withConcurrency(limit);
      assertThat(BURSTS.objective().isHeldBy(score(fewer, BURSTS))).isFalse();
    }
  }

  @Test
  void onBurstsAMinimumBeatsTheBestTargetAlone() {
    Tuning tuning = new Tuning(BURSTS, SEEDS);

    Tuning.Choice whole = tuning.best(Peer.KNATIVE_RPS).orElseThrow();
    Tuning.Choice targetOnly = tuning.bestTarget(Peer.KNATIVE_RPS).orElseThrow();

    assertThat(whole.setting().minReplicas()).isGreaterThan(1);
    assertThat(whole.score().meanReplicas()).isLessThan(0.8 * targetOnly.score().meanReplicas());
  }

  @Test
  void theLimitOfPodsThatOnlyWaitIsNotLowered() {
    Scenario waiting =
        Scenario.running(
            RateSeries.steady(100, 120),
            PodModel.ioBound(Distribution.fixed(0.1), Distribution.fixed(5)),
            limit(0),
            SCENARIO.objective());

    PeerSetting best = new Tuning(waiting, SEEDS).best(Peer.FIXED).orElseThrow().setting();

    assertThat(best).isEqualTo(new PeerSetting(Peer.FIXED, 1, 1, 0, 0));
  }

  @Test
  void whereNoSettingHoldsTheSloMeetingItIsEnough() {
    // The second window has nothing but a burst that the most pods allowed cannot serve in time.
    RateSeries rates =
        new RateSeries(new double[] {0, 300, 400, 401, 600}, new double[] {20, 0, 100, 0});
    Scenario capped = webFunction(rates, 1).withLimits(new Limits(1, 4, 4, 30));

    Score score = new Tuning(capped, SEEDS).best(Peer.HPA).orElseThrow().score();

    assertThat(capped.objective().isMetBy(score)).isTrue();
    assertThat(capped.objective().isHeldBy(score)).isFalse();
  }

  @Test
  void noSettingQualifiesWhenThePodsCannotKeepUp() {
    Scenario overloaded = webFunction(RateSeries.steady(2000, 20), 1);

    assertThat(new Tuning(overloaded, List.of(1L)).best(Peer.KNATIVE_RPS)).isEmpty();
  }

  @Test
  void peersCanBeTunedBehindSojournsQueue() {
    Tuning.Choice choice =
        new Tuning(BURSTS, List.of(1L), GatewayQueue::new).best(Peer.KNATIVE_RPS).orElseThrow();
    PeerSetting setting = choice.setting();

    Score queued =
        Simulation.run(setting.applyTo(BURSTS), new GatewayQueue(setting.policy()), 1).score();

    assertThat(choice.score()).isEqualTo(queued);
    assertThat(BURSTS.objective().isHeldBy(queued)).isTrue();
  }

  @Test
  void aFleetsCountSuitsItsHardestFunctionUnlessThatMayMiss() {
    List<Scenario> fleet =
        List.of(
            webFunction(RateSeries.steady(12, 200), 1), webFunction(RateSeries.steady(62, 200), 1));

    assertThat(new FleetTuning(fleet, SEEDS, 0).best(Peer.FIXED).orElseThrow().target())
        .isEqualTo(7);
    assertThat(new FleetTuning(fleet, SEEDS, 1).best(Peer.FIXED).orElseThrow().target())
        .isEqualTo(2);
  }

  @Test
  void aFleetsTargetIsTheHighestThatMeetsEverySlo() {
    List<Scenario> fleet = List.of(SCENARIO, BURSTS);

    FleetTuning.Shared best = new FleetTuning(fleet, SEEDS, 0).best(Peer.KNATIVE_RPS).orElseThrow();
    var higher = new FleetTuning.Shared(best.peer(), 1.2 * best.target(), best.hold());

    assertThat(fleet).allMatch(each -> each.objective().isMetBy(score(best.in(each), each)));
    assertThat(fleet).anyMatch(each -> !each.objective().isMetBy(score(higher.in(each), each)));
  }

  @Test
  void bisectionFindsEveryAnswerFromEveryGuessAndRepeatsNoTest() {
    for (int answer = 3; answer <= 21; answer++) {
      for (int guess = 0; guess <= 25; guess++) {
        int first = answer;
        Set<Integer> tested = new HashSet<>();
        OptionalInt found =
            Bisection.firstPassing(
                3,
                20,
                guess,
                number -> {
                  assertThat(number).isBetween(3, 20);
                  assertThat(tested.add(number)).isTrue();
                  return number >= first;
                });

        assertThat(found).isEqualTo(answer > 20 ? OptionalInt.empty() : OptionalInt.of(answer));
        assertThat(tested).hasSizeLessThanOrEqualTo(guess == answer ? 2 : 9);
      }
    }
  }

  @Test
  void aConfidenceIntervalFollowsStudentsT() {
    Estimate estimate = Estimate.of(List.of(1.0, 2.0, 3.0), Double::doubleValue);

    assertThat(estimate.mean()).isEqualTo(2);
    assertThat(estimate.halfWidth()).isCloseTo(4.3027 / Math.sqrt(3), within(1e-3));
  }

  private static Limits limit(int concurrency) {
    return SCENARIO.limits().withConcurrency(concurrency);
  }

  private static Score score(PeerSetting setting, Scenario scenario) {
    return Score.mean(
        SEEDS.stream()
            .map(seed -> Simulation.run(setting.applyTo(scenario), setting.policy(), seed).score())
            .toList());
  }
}
