package dev.sojourn.simulator.cluster;

import static dev.sojourn.queueing.distribution.Distribution.fixed;
import static dev.sojourn.simulator.Scenarios.FIVE_SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.simulator.arrival.Arrivals;
import dev.sojourn.simulator.arrival.BatchArrivals;
import dev.sojourn.simulator.arrival.PeriodicArrivals;
import dev.sojourn.simulator.arrival.RequestTimes;
import dev.sojourn.simulator.cluster.Simulation.Recording;
import dev.sojourn.simulator.peer.FixedBatching;
import dev.sojourn.simulator.peer.Lambda;
import dev.sojourn.simulator.peer.Peer;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;

/** Pods behind a plain queue, with a fixed count, an SLO of 1 s and a timeout of 30 s. */
class PodBehaviourTest {
  private static final Policy QUEUE = Peer.HPA.policy(0.8);
  private static final PodModel QUICK = PodModel.cpuBound(fixed(0.1), FIVE_SECONDS);
  private static final Arrivals EACH_SECOND = new PeriodicArrivals(1, 100);

  @Test
  void failuresAreMissesInTheirSpanAndCallersErrorsAreNot() {
    Recording run =
        run(
            EACH_SECOND,
            QUICK.withFaults(
                Fault.answer(Status.ERROR).between(10, 20),
                Fault.answer(Status.NOT_FOUND).between(20, 30),
                Fault.answer(Status.OVER_QUOTA).between(30, 40),
                Fault.answerAfter(Status.NOT_FOUND, 2).between(40, 45)));

    assertThat(run.requests().between(10, 20).missRatio()).isOne();
    assertThat(run.requests().between(20, 40).misses()).isZero();
    assertThat(run.requests().between(40, 45).missRatio()).isOne();
    assertThat(run.outcome().score().missRatio()).isEqualTo(0.15);
    assertThat(run.outcome().requests().failureRatio()).isEqualTo(0.1);
  }

  @Test
  void aFaultCanHitAShareOfOnePodsRequests() {
    PodModel pods = QUICK.withFaults(Fault.answer(Status.ERROR).onPods(1).forShare(0.3));
    Arrivals pairs = new BatchArrivals(new PeriodicArrivals(1, 2000), 2);

    RequestHistory requests = Simulation.record(scenario(pairs, pods, 2), QUEUE, 1).requests();

    assertThat(requests.byPod()).isEqualTo(Map.of(0, 2000L, 1, 2000L));
    assertThat(requests.missRatio()).isCloseTo(0.15, within(0.015));
  }

  @Test
  void aPodShedsWhatComesPastItsLimit() {
    Fault shed = Fault.answer(Status.TOO_MANY_REQUESTS).whenHolding(2);

    assertThat(run(RequestTimes.burst(5, 1, 10), QUICK.withFaults(shed)).requests().misses())
        .isEqualTo(3);
  }

  @Test
  void aHungRequestIsHeldUntilItsTimeout() {
    Outcome outcome = run(at(10), QUICK.withFaults(Fault.hang())).outcome();

    assertThat(outcome.requests().failureRatio()).isOne();
    assertThat(outcome.pods().meanBusy()).isCloseTo(0.3, within(1e-9));
  }

  @Test
  void aDeathBreaksOffAllThatThePodHoldsAndRestartsItEverLater() {
    Arrivals pairs = at(10, 10, 20, 20, 40, 40, 90);

    Recording run = run(pairs, QUICK.withFaults(Fault.die().whenHolding(1)));

    assertThat(run.requests().misses()).isEqualTo(6);
    assertThat(run.requests().byPod()).containsOnlyKeys(0);
    // The back-offs are 0, 10 and 20 s, and each start takes 5 s.
    assertThat(run.outcome().timeline().stream().filter(step -> step.ready() == 0))
        .hasSize(4 + 14 + 24);
    assertThat(run.outcome().score().meanReplicas()).isOne();
  }

  @Test
  void everyPeerCarriesOnAfterADeath() {
    PodModel pods = QUICK.withFaults(Fault.die().between(10, 11));
    Scenario scenario = scenario(EACH_SECOND, pods, 1).withLimits(new Limits(1, 10, 1, 30));

    for (Policy policy :
        List.of(
            QUEUE,
            Peer.KNATIVE.policy(0.5),
            new Lambda(60),
            new FixedBatching(2, 0.01).scaledBy(Peer.HPA, 0.5))) {
      RequestHistory requests = Simulation.record(scenario, policy, 2).requests();

      assertThat(requests.between(10, 11).misses()).isPositive();
      assertThat(requests.between(40, 100).missRatio()).isLessThan(0.05);
    }
  }

  @Test
  void aStreamIsJudgedByItsFirstByteAndThenTakesNoCore() {
    Outcome outcome = run(EACH_SECOND, QUICK.withResponse(Response.stream(fixed(50)))).outcome();

    assertThat(outcome.score().missRatio()).isZero();
    assertThat(outcome.requests().meanLatency()).isCloseTo(0.1, within(1e-9));
    assertThat(outcome.pods().meanBusy()).isCloseTo(1, within(1e-9));
  }

  @Test
  void aStreamThatBreaksOffIsAMiss() {
    PodModel pods = QUICK.withResponse(Response.stream(fixed(50))).withFaults(Fault.die().from(20));

    Outcome outcome = run(at(10, 20), pods).outcome();

    assertThat(outcome.score().missRatio()).isOne();
    assertThat(outcome.requests().failureRatio()).isOne();
  }

  @Test
  void streamsOccupyAFixedNumberOfWorkers() {
    PodModel pods = QUICK.withResponse(Response.stream(fixed(5))).withWorkers(2);

    assertThat(run(at(0, 1, 2), pods).outcome().requests().p99()).isCloseTo(3.2, within(0.01));
  }

  @Test
  void aSlowUploadHoldsItsWorkerButIsNotLate() {
    RequestKind upload = RequestKind.of(at(0), fixed(0.1)).withUploadTime(10);
    Scenario scenario = scenario(at(1), QUICK.withWorkers(1), 1).withOtherKinds(upload);

    Recording run = Simulation.record(scenario, QUEUE, 1);

    assertThat(run.requests().ofKind(upload).missRatio()).isZero();
    assertThat(run.outcome().requests().p99()).isCloseTo(9.2, within(0.01));
  }

  @Test
  void aNewPodWarmsUpFromWhenItIsReady() {
    PodModel pods = QUICK.withFaults(Fault.slowDown(4).whileYoungerThan(10));
    Scenario scenario = scenario(at(14, 16), pods, 1).withLimits(new Limits(0, 1, 0, 30));

    Outcome outcome = Simulation.run(scenario.withInitialPods(0), scaledBy(second -> 1), 1);

    assertThat(outcome.requests().meanLatency()).isCloseTo((0.4 + 0.1) / 2, within(1e-9));
  }

  @Test
  void aPodThatNeverGetsReadyAndOneThatStopsSlowlyArePaidFor() {
    PodModel pods = QUICK.withFaults(Fault.neverReady()).withStopTime(7);
    Scenario scenario = scenario(at(1), pods, 1).withLimits(new Limits(0, 2, 0, 30));

    Outcome outcome = Simulation.run(scenario, scaledBy(second -> second < 20 ? 2 : 0), 1);

    assertThat(outcome.timeline().get(18).ready()).isOne();
    assertThat(outcome.pods().podSeconds()).isEqualTo(2 * 27);
  }

  @Test
  void aReplacedPodIsKilledAtTheEndOfItsGracePeriod() {
    Scenario scenario = scenario(at(1, 20), QUICK.withResponse(Response.stream(fixed(500))), 1);
    Policy replacing =
        (cluster, given, random) -> {
          cluster.at(10, () -> cluster.replace(cluster.ready().get(0)));
          return new Policy.Platform(QUEUE.install(cluster, given, random).router(), second -> {});
        };

    Recording run = Simulation.record(scenario, replacing, 1);

    assertThat(run.requests().byPod()).isEqualTo(Map.of(0, 1L, 1, 1L));
    assertThat(run.requests().misses()).isOne();
    assertThat(run.outcome().pods().podSeconds()).isEqualTo(70 + 90);
  }

  @Test
  void aSharedDatabaseServesNoMoreForMorePods() {
    PodModel pods = PodModel.ioBound(fixed(0.1), FIVE_SECONDS).withDatabase(new Database(0.1, 20));

    Outcome outcome = Simulation.run(scenario(RequestTimes.burst(41, 0, 10), pods, 10), QUEUE, 1);

    assertThat(outcome.requests().meanLatency()).isCloseTo(0.2 + 1, within(1e-9));
  }

  @Test
  void eachClassIsJudgedByItsOwnObjective() {
    PodModel pods = PodModel.ioBound(fixed(2), FIVE_SECONDS);
    RequestKind report =
        RequestKind.of(EACH_SECOND, fixed(3)).inClass("report", new Objective(4, 0.9));

    Recording run =
        Simulation.record(scenario(EACH_SECOND, pods, 1).withOtherKinds(report), QUEUE, 1);

    assertThat(run.requests().ofClass("report").missRatio()).isZero();
    assertThat(run.requests().ofClass("default").missRatio()).isOne();
    assertThat(run.outcome().score().missRatio()).isEqualTo(0.5);
  }

  @Test
  void refusesAClassWithTwoObjectives() {
    RequestKind kind = RequestKind.of(EACH_SECOND, fixed(1));

    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                scenario(EACH_SECOND, QUICK, 1)
                    .withOtherKinds(
                        kind.inClass("a", new Objective(1, 0.9)),
                        kind.inClass("a", new Objective(2, 0.9))))
        .withMessage("class a has two SLOs");
  }

  private static Policy scaledBy(IntUnaryOperator replicas) {
    return (cluster, given, random) ->
        new Policy.Platform(
            QUEUE.install(cluster, given, random).router(),
            second -> cluster.scaleTo(replicas.applyAsInt(second), Pod.NEWEST_FIRST));
  }

  private static Arrivals at(double... times) {
    return new RequestTimes(times, 100);
  }

  private static Recording run(Arrivals arrivals, PodModel pods) {
    return Simulation.record(scenario(arrivals, pods, 1), QUEUE, 1);
  }

  private static Scenario scenario(Arrivals arrivals, PodModel pods, int count) {
    return new Scenario(
        arrivals, pods, new Limits(count, count, 0, 30), new Objective(1, 0.95), count, 0);
  }
}
