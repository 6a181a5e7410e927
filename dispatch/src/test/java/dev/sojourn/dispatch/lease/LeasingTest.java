package dev.sojourn.dispatch.lease;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.sojourn.dispatch.DispatchSettings;
import dev.sojourn.dispatch.QueueOrder;
import dev.sojourn.dispatch.lease.Fleet.Node;
import dev.sojourn.dispatch.limits.TokenBucket;
import dev.sojourn.dispatch.pods.Split;
import dev.sojourn.reports.PodLoad;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LeasingTest {
  private static final int LIMIT = 10;
  private static final DispatchSettings LIMITED =
      DispatchSettings.defaults().withConcurrencyLimit(LIMIT).withSloLatency(0.3);
  private static final TokenBucket BUCKET = new TokenBucket(600, 120);
  private static final DispatchSettings RATED =
      DispatchSettings.defaults().withSloLatency(0.3).withRateLimits(List.of(BUCKET));

  /** Four pods that are nine tenths full, so that any slot given out twice would soon show. */
  private static Fleet busy(long seed) {
    return busy(seed, 1150);
  }

  private static Fleet busy(long seed, double rate) {
    var fleet = new Fleet(seed, LIMITED, 4);
    fleet.rates(rate, rate, rate);
    fleet.run(5);
    assertThat(fleet.node("b").leasing.isLessee()).isTrue();
    return fleet;
  }

  private static Fleet overItsRate(long seed) {
    var fleet = new Fleet(seed, RATED, 2);
    fleet.rates(400, 400, 400);
    fleet.run(5);
    assertThat(fleet.node("b").leasing.isLessee()).isTrue();
    return fleet;
  }

  /** The requests must fit through one bucket. */
  private static void assertWithinRate(Fleet fleet) {
    double tokens = BUCKET.burst();
    double last = 0;
    for (double at : fleet.sentAt) {
      tokens = Math.min(BUCKET.burst(), tokens + (at - last) * BUCKET.rate()) - 1;
      last = at;
      assertThat(tokens).as("tokens at %.3f s", at).isGreaterThan(-0.01);
    }
  }

  @Test
  void aBusyFunctionIsHardlyRelayed() {
    Fleet fleet = busy(1, 1000);
    Node lessee = fleet.node("b");
    lessee.relayed = 0;

    fleet.run(48);

    assertThat((double) lessee.relayed / lessee.servedHere).isBetween(0.04, 0.1);
    assertThat(fleet.mostAtAPod).isEqualTo(LIMIT);
    assertThat(fleet.nodes.values())
        .flatMap(node -> node.reports)
        .allMatch(report -> report.outcomes().sloMisses() == 0);
  }

  static Stream<Arguments> functionsThatKeepTheirQueue() {
    return Stream.of(
        arguments("quiet", LIMITED, 4, 50),
        arguments("with few slots", LIMITED.withConcurrencyLimit(7), 1, 100),
        arguments("with too few slots for a tight SLO", LIMITED.withSloLatency(0.05), 3, 150),
        arguments("first in, first out", LIMITED.withQueueOrder(QueueOrder.FIFO), 4, 500),
        arguments("with batching", LIMITED.withBatching(8, 0.95), 4, 500),
        arguments("per request", LIMITED.withPerRequest(10), 4, 500),
        arguments("with zone affinity", LIMITED.withZoneAffinity(true), 4, 500),
        arguments("in a rollout", LIMITED.withSplit(new Split("", "next", 10)), 4, 500),
        arguments(
            "with a small burst",
            LIMITED.withRateLimits(List.of(new TokenBucket(5000, 20))),
            4,
            500),
        arguments(
            "with a daily quota",
            LIMITED.withRateLimits(List.of(new TokenBucket(12, 1_000_000))),
            4,
            500));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource
  void functionsThatKeepTheirQueue(String kind, DispatchSettings settings, int pods, double rate) {
    var fleet = new Fleet(1, settings, pods);
    fleet.rates(rate, rate, rate);

    fleet.run(6);

    assertThat(fleet.node("b").servedHere).as(kind).isZero();
    assertThat(fleet.node("b").relayed).isPositive();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void limitsHoldWhileTrafficShiftsAndMessagesAreLateOrLost(long seed) {
    Fleet slots = busy(seed);
    Fleet tokens = overItsRate(seed);
    var random = new Random(seed);
    for (Fleet fleet : List.of(slots, tokens)) {
      fleet.loss = 0.1;
      fleet.longestDelay = 0.3;
      double all = 3 * fleet.node("a").rate;
      for (int shift = 0; shift < 10; shift++) {
        double b = random.nextDouble(0.7);
        fleet.rates(0.2 * all, b * all, (0.8 - b) * all);
        fleet.run(2);
      }
    }

    assertThat(slots.mostAtAPod).isEqualTo(LIMIT);
    assertWithinRate(tokens);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ab", "ba"})
  void limitsHoldThroughAOneWayPartition(String cut) {
    Fleet slots = busy(1);
    Fleet tokens = overItsRate(1);
    for (Fleet fleet : List.of(slots, tokens)) {
      fleet.cuts.add(cut);
      fleet.run(Leasing.TERM + Fleet.STEP);
      assertThat(fleet.node("b").leasing.isLessee()).isFalse();
      fleet.run(8);
      fleet.cuts.clear();
      int before = fleet.node("b").servedHere;
      fleet.run(12);
      assertThat(fleet.node("b").servedHere).isGreaterThan(before);
    }

    assertThat(slots.mostAtAPod).isEqualTo(LIMIT);
    assertWithinRate(tokens);
  }

  @ParameterizedTest
  @CsvSource({"b, a", "a, b"})
  void limitsHoldThroughACrashAndTheSurvivorsGetAllOfThem(String dead, String home) {
    Fleet slots = busy(1);
    Fleet tokens = overItsRate(1);
    for (Fleet fleet : List.of(slots, tokens)) {
      fleet.crash(dead);
      fleet.moveHome(home);
      fleet.node(home).rate *= 2;
      fleet.run(8);
      int before = fleet.sentAt.size();
      fleet.run(2);
      assertThat(fleet.sentAt.size() - before).isGreaterThan(fleet.equals(slots) ? 6500 : 1100);
    }

    assertThat(slots.mostAtAPod).isEqualTo(LIMIT);
    assertWithinRate(tokens);
  }

  @Test
  void limitsHoldWhileTheHomeMoves() {
    Fleet slots = busy(1);
    Fleet tokens = overItsRate(1);
    for (Fleet fleet : List.of(slots, tokens)) {
      for (String home : List.of("b", "c", "a")) {
        fleet.moveHome(home);
        fleet.run(5);
      }
    }

    assertThat(slots.mostAtAPod).isEqualTo(LIMIT);
    assertWithinRate(tokens);
  }

  @Test
  void callersWithinTheRateLimitAreNotRefused() {
    var fleet = new Fleet(1, RATED, 2);
    fleet.rates(60, 240, 120);

    fleet.run(40);

    assertThat(fleet.node("b").servedHere).isGreaterThan(5 * fleet.node("b").relayed);
    assertThat(fleet.nodes.values()).allMatch(node -> node.refused == 0);
  }

  @Test
  void speedIsReportedOnlyBySecondsInWhichTheHomeSeesEveryRequest() {
    Fleet fleet = busy(1, 1000);
    fleet.nodes.values().forEach(node -> node.reports.clear());

    fleet.run(32);

    assertThat(fleet.node("b").reports).allMatch(report -> report.service().levels().isEmpty());
    assertThat(fleet.node("a").reports)
        .filteredOn(report -> !report.service().levels().isEmpty())
        .hasSize(2)
        .allMatch(report -> report.service().times().count() > 2700);
    long arrivals =
        fleet.nodes.values().stream()
            .flatMap(node -> node.reports.stream())
            .mapToLong(report -> report.arrivals().count())
            .sum();
    assertThat(arrivals).isCloseTo(32 * 3000, withinPercentage(2));
  }

  @Test
  void aFunctionThatSlowsDownIsTimedAgainAtOnce() {
    var fleet = new Fleet(1, LIMITED, 8);
    fleet.rates(300, 300, 300);
    fleet.run(5);
    fleet.node("a").reports.clear();

    fleet.serviceTime = pod -> 0.04;
    fleet.run(4);

    assertThat(fleet.node("a").reports).anyMatch(report -> report.service().times().mean() > 0.035);
  }

  @Test
  void anOverloadGoesBackToTheOneQueue() {
    Fleet fleet = busy(1);

    fleet.rates(1800, 1800, 1800);
    fleet.run(4);
    int before = fleet.node("b").servedHere;
    fleet.run(4);

    assertThat(fleet.node("b").servedHere).isEqualTo(before);
    assertThat(fleet.mostAtAPod).isEqualTo(LIMIT);
  }

  @Test
  void aLesseeEjectsAFailingPodAndSparesAWarmingOne() {
    var fleet = new Fleet(1, LIMITED, 6);
    fleet.rates(500, 500, 500);
    fleet.run(5);

    fleet.failing = Set.of("pod-0");
    fleet.serviceTime = pod -> pod.equals("new") ? 0.06 : 0.01;
    fleet.nodes.values().forEach(node -> node.dispatcher.addPod("new", "new", fleet.now));
    fleet.run(4);

    List<PodLoad> pods = fleet.node("b").lastReport().pods();
    assertThat(pods)
        .filteredOn(pod -> pod.health().ejected())
        .map(PodLoad::name)
        .containsExactly("pod-0");
    assertThat(pods)
        .filteredOn(pod -> pod.health().warming())
        .map(PodLoad::name)
        .containsExactly("new");
    assertThat(pods.get(6).completions()).isBetween(1L, pods.get(1).completions() / 2);
  }

  /** The lessee has not heard that the pod is draining. */
  @Test
  void aDrainingPodIsEmptyOnlyWhenNoLesseeCanUseIt() {
    Fleet fleet = busy(1);
    fleet.rates(300, 300, 300);
    Node home = fleet.node("a");
    fleet.cuts.add("ab");

    home.dispatcher.drainPod(home.dispatcher.pods().get(0));
    fleet.run(1.1);
    PodLoad whileLeased = home.lastReport().pods().get(0);
    fleet.run(5);

    assertThat(whileLeased.draining()).isTrue();
    assertThat(whileLeased.inFlight()).isPositive();
    assertThat(home.lastReport().pods().get(0).inFlight()).isZero();
  }
}
