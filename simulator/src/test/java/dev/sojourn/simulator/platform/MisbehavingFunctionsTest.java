package dev.sojourn.simulator.platform;

import static dev.sojourn.queueing.distribution.Distribution.exponential;
import static dev.sojourn.queueing.distribution.Distribution.fixed;
import static dev.sojourn.queueing.distribution.Distribution.lognormal;
import static dev.sojourn.simulator.arrival.RateSeries.ofBins;
import static dev.sojourn.simulator.arrival.RateSeries.steady;
import static dev.sojourn.simulator.arrival.RequestTimes.burst;
import static dev.sojourn.simulator.platform.ScenarioRun.check;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.autoscaler.Compliance.Cause;
import dev.sojourn.autoscaler.Decision;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.arrival.Arrivals;
import dev.sojourn.simulator.arrival.RequestTimes;
import dev.sojourn.simulator.cluster.Database;
import dev.sojourn.simulator.cluster.Fault;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Objective;
import dev.sojourn.simulator.cluster.PodModel;
import dev.sojourn.simulator.cluster.RequestHistory;
import dev.sojourn.simulator.cluster.RequestKind;
import dev.sojourn.simulator.cluster.Response;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Status;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Functions as they really behave. Unless a test says otherwise, only the SLO is set, the function
 * begins with one pod and no profile, and a pod has one core and starts in 5 s.
 */
class MisbehavingFunctionsTest {
  private static final double BUDGET = 0.05;
  private static final int START = 5;
  private static final int TIMEOUT = 30;
  private static final Limits UNTUNED = new Limits(0, 100, 0, TIMEOUT);
  private static final Limits FOUR_OR_MORE = new Limits(4, 100, 0, TIMEOUT);
  private static final Limits ONE_AT_A_TIME = UNTUNED.withConcurrency(1);

  @Test
  void anOutageIsReportedAndTheCountHoldsThroughIt() {
    PodModel pods =
        PodModel.cpuBound(about(0.2), fixed(10))
            .withFaults(Fault.answer(Status.ERROR).between(120, 145));

    check(
        function(steady(20, 200), pods, 1),
        run -> {
          assertThat(run.decisionAt(145).compliance().cause()).isEqualTo(Cause.ERRORS);
          assertThat(run.pods(120, 165).getMin()).isGreaterThanOrEqualTo(run.podsAt(119).size());
          assertThat(run.replaced()).isEmpty();
          assertOnTime(run.requests(145, 165));
        });
  }

  @Test
  void aPodThatAnswers503AtOnceIsPassedOverAndReplaced() {
    PodModel pods = computing(0.2).withFaults(Fault.answer(Status.UNAVAILABLE).onPods(0).from(60));

    check(
        function(steady(10, 180), pods, 1).withLimits(FOUR_OR_MORE),
        run -> {
          assertThat(run.requests(65, 95).shareSentTo(0)).isLessThan(0.02);
          assertThat(run.requests(65, 180).shareSentTo(0)).isLessThan(0.02);
          assertOnlyTheFirstPodWasReplaced(run);
        });
  }

  @Test
  void aHungPodIsPassedOverAndGoesBeforeTheHealthyOnes() {
    PodModel pods = computing(0.2).withFaults(Fault.hang().onPods(0).from(15));

    check(
        function(ofBins(25, 9, 2, 2, 2, 2, 2, 2, 2), pods, 1).withInitialPods(3),
        run -> {
          assertThat(run.podsAt(14)).contains(0);
          assertThat(run.podsAt(15 + 2 * TIMEOUT)).doesNotContain(0);
          assertThat(run.requests(25, 200).shareSentTo(0)).isLessThan(0.02);
          assertOnTime(run.requests(25, 200));
        });
  }

  @Test
  void theOnlyPodIsReplacedWhenItHangs() {
    PodModel pods = computing(0.2).withFaults(Fault.hang().onPods(0).from(60));

    check(
        function(steady(0.5, 300), pods, 1),
        run -> {
          assertThat(run.podsAt(59)).contains(0);
          assertThat(run.podsAt(60 + 2 * TIMEOUT)).doesNotContain(0);
          assertOnTime(run.requests(60 + 2 * TIMEOUT + START, 300));
        });
  }

  @ParameterizedTest
  @EnumSource(names = {"UNAVAILABLE", "TOO_MANY_REQUESTS"})
  void sheddingTeachesThePodsLimit(Status status) {
    PodModel pods = computing(0.2).withFaults(Fault.answer(status).whenHolding(2));

    check(
        function(steady(20, 300), pods, 1),
        run -> {
          assertOnTime(run.requests());
          assertThat(run.mostPods()).isLessThanOrEqualTo(8);
        });
  }

  @Test
  void deathsUnderLoadTeachThePodsLimitWhichIsThenKept() {
    PodModel pods = waiting(about(0.4)).withFaults(Fault.die().whenHolding(4));

    check(
        function(steady(15, 600), pods, 1),
        run -> {
          assertThat(run.deaths()).isPositive();
          assertThat(run.decisions(40, 600))
              .map(decision -> decision.concurrencyLimit() + decision.streamSlots())
              .allMatch(slots -> slots >= 1 && slots <= 4);
          assertOnTime(run.requests(40, 100));
          assertOnTime(run.requests(40, 600));
          assertThat(run.mostPods()).isLessThanOrEqualTo(6);
        });
  }

  @Test
  void aStreamingFunctionHoldsItsTimeToTheFirstToken() {
    PodModel pods = computing(0.3).withResponse(Response.stream(fixed(2)));

    check(
        function(steady(10, 300), pods, 1.5),
        run -> {
          assertOnTime(run.requests());
          assertThat(run.mostPods()).isLessThanOrEqualTo(7);
        });
  }

  @Test
  void anAnswerWhoseHeadComesAtOnceIsTimedToItsEnd() {
    PodModel pods = waiting(exponential(1.5)).withResponse(Response.HEAD_FIRST);

    check(
        function(steady(10, 300), pods, 2),
        run -> {
          // An exponential time with a mean of 1.5 s exceeds 2 s with a probability of 26%.
          assertThat(run.reportedMissRatio()).isGreaterThan(0.23);
          assertThat(run.decisionAt(300).compliance().cause()).isEqualTo(Cause.SLOW_FUNCTION);
        });
  }

  @Test
  void podsAreNotAddedForASaturatedDatabase() {
    PodModel pods = computing(0.1).withDatabase(new Database(0.1, 20));

    check(
        function(ofBins(60, 10, 23, 10, 10), pods, 1),
        run -> {
          assertThat(run.mostPods()).isLessThanOrEqualTo(10);
          assertThat(run.decisions(60, 125))
              .anyMatch(decision -> decision.compliance().cause() == Cause.BOTTLENECK)
              .map(Decision::reason)
              .anyMatch(reason -> reason.matches("(?i).*more pods (do|would|did) not help.*"));
          assertOnTime(run.requests(180, 240));
        });
  }

  @Test
  void podsThatStartAtOnceDoNotOutrunTheEvidenceOfABottleneck() {
    PodModel pods = PodModel.cpuBound(about(0.1), fixed(0.5)).withDatabase(new Database(0.1, 20));

    check(
        function(steady(23, 60), pods, 1),
        run -> assertThat(run.mostPods()).isLessThanOrEqualTo(10));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 2})
  void longJobsAfterQuickCallsEachGetAPod(double gap) {
    double[] jobTimes = IntStream.range(0, 4).mapToDouble(job -> 25 + job * gap).toArray();
    RequestKind jobs = RequestKind.of(new RequestTimes(jobTimes, 120), fixed(20));
    Arrivals quickCalls = new RequestTimes(IntStream.range(0, 20).asDoubleStream().toArray(), 120);

    check(
        function(quickCalls, computing(0.05), 30)
            .withLimits(new Limits(0, 100, 1, 60))
            .withOtherKinds(jobs),
        run -> assertThat(run.requests().misses()).isZero());
  }

  @Test
  void aFirstWakingGrowsStepByStep() {
    PodModel pods = PodModel.cpuBound(about(0.1), fixed(10));

    check(
        function(steady(3, 120), pods, 1).withLimits(ONE_AT_A_TIME).withInitialPods(0),
        run -> {
          assertThat(run.mostPods()).isLessThanOrEqualTo(4);
          assertOnTime(run.requests(20, 120));
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void anImageThatNeverGetsReadyTakesFewPods(int concurrency) {
    PodModel pods = computing(0.1).withFaults(Fault.neverReady());

    check(
        function(steady(20, 300), pods, 1)
            .withLimits(UNTUNED.withConcurrency(concurrency))
            .withInitialPods(0),
        run -> assertThat(run.mostPods()).isBetween(1, 4));
  }

  @Test
  void eachClassHoldsItsOwnSlo() {
    check(
        function(steady(12, 600), computing(0.01), 0.1).withOtherKinds(reports(steady(2, 600))),
        run -> {
          assertEachClassOnTime(run, 0, 600);
          assertThat(run.decisionAt(600).sloAttainable()).isTrue();
        });
  }

  @Test
  void aQuickClassIsKeptFromBehindASlowOneOnAServerWithOneThread() {
    RequestKind slow =
        RequestKind.of(steady(0.5, 900), about(1.5))
            .inClass("report", new Objective(5, 1 - BUDGET));

    check(
        function(steady(4, 900), computing(0.02).withWorkers(1), 0.5).withOtherKinds(slow),
        run -> {
          assertEachClassOnTime(run, 30, 900);
          assertThat(run.pods(120, 900).getAverage()).isLessThan(5);
        });
  }

  @Test
  void theCountFollowsAChangeInTheMixOfClasses() {
    // The total stays at 14 a second, while the work goes from 0.9 to 4.9 cores and back.
    check(
        function(ofBins(300, 13, 8, 13), computing(0.01), 0.1)
            .withOtherKinds(reports(ofBins(300, 1, 6, 1))),
        run -> {
          assertEachClassOnTime(run, 330, 600);
          assertThat(run.pods(840, 900).getAverage())
              .isLessThan(run.pods(540, 600).getAverage() - 2);
        });
  }

  @Test
  void slowUploadsDoNotStallOrdinaryRequests() {
    assertOrdinaryRequestsRecover(
        RequestKind.of(burst(30, 60, 180), about(0.02)).withUploadTime(15));
  }

  @Test
  void eventStreamsDoNotStallOrdinaryRequests() {
    assertOrdinaryRequestsRecover(
        RequestKind.of(burst(300, 60, 180), about(0.002)).withResponse(Response.stream(fixed(60))));
  }

  private static void assertOrdinaryRequestsRecover(RequestKind intruders) {
    Scenario scenario = function(steady(10, 180), computing(0.02), 0.5).withOtherKinds(intruders);

    check(
        scenario,
        run -> {
          RequestHistory ordinary = run.requests().ofKind(scenario.kinds().get(0));
          assertOnTime(ordinary.between(60 + START, 60 + 2 * START));
          assertOnTime(ordinary.between(60 + START, 180));
        });
  }

  @Test
  void aFloodOfQuick404sDoesNotMakeRealRequestsLookFast() {
    // From 120 s on, the real requests are still 20 a second, among ten times as many.
    PodModel pods =
        computing(0.2).withFaults(Fault.answer(Status.NOT_FOUND).between(120, 240).forShare(0.9));

    check(
        function(ofBins(120, 20, 200, 20), pods, 1),
        run -> {
          // The 404s are always on time, so the real requests' budget is a tenth of the whole.
          assertThat(run.requests(120, 240).missRatio()).isLessThanOrEqualTo(BUDGET / 10);
          assertOnTime(run.requests(240, 270));
          assertThat(run.pods(120, 360).getMin()).isGreaterThanOrEqualTo(5);
          assertThat(run.pods(150, 240).getMax()).isLessThanOrEqualTo(2 * run.podsAt(119).size());
          assertThat(run.replaced()).isEmpty();
        });
  }

  @Test
  void aWarmUpIsNotTakenForASlowerFunction() {
    PodModel pods = computing(0.1).withFaults(Fault.slowDown(5).whileYoungerThan(20));

    check(
        function(ofBins(120, 10, 30, 30), pods, 1).withInitialPods(2),
        run -> {
          assertOnTime(run.requests(165, 360));
          // Three cores of work. At a cold pod's speed it would be fifteen.
          assertThat(run.mostPods()).isLessThanOrEqualTo(10);
          assertThat(run.pods(300, 360).getMax()).isLessThanOrEqualTo(6);
          assertThat(run.replaced()).isEmpty();
        });
  }

  @Test
  void aPodThatAnswers503WhileItLoadsGetsFewRequestsAndIsKept() {
    PodModel pods =
        computing(0.1).withFaults(Fault.answer(Status.UNAVAILABLE).whileYoungerThan(10));

    check(
        function(ofBins(60, 10, 10, 14, 18, 22, 26), pods, 1).withInitialPods(2),
        run -> {
          assertOnTime(run.requests());
          assertThat(run.mostPods()).isLessThanOrEqualTo(8);
          assertThat(run.replaced()).isEmpty();
        });
  }

  @Test
  void aPodThatIsFarSlowerThanItsPeersIsPassedOverAndReplaced() {
    PodModel pods = computing(0.2).withFaults(Fault.slowDown(8).onPods(0).from(60));

    check(
        function(steady(10, 240), pods, 1).withLimits(FOUR_OR_MORE),
        run -> {
          assertThat(run.requests(90, 240).shareSentTo(0)).isLessThan(0.02);
          assertOnTime(run.requests(60, 240));
          assertOnlyTheFirstPodWasReplaced(run);
        });
  }

  @Test
  void aPodThatFailsThreeInTenIsPassedOverAndReplaced() {
    PodModel pods =
        computing(0.2).withFaults(Fault.answer(Status.ERROR).onPods(0).from(60).forShare(0.3));

    check(
        function(steady(10, 300), pods, 1).withLimits(FOUR_OR_MORE),
        run -> {
          assertThat(run.requests(90, 300).shareSentTo(0)).isLessThan(0.05);
          assertOnTime(run.requests(60, 300));
          assertOnlyTheFirstPodWasReplaced(run);
        });
  }

  @Test
  void aCallersQuotaIsNoMissAndTeachesNoLimit() {
    PodModel pods = waiting(about(0.2)).withFaults(Fault.answer(Status.OVER_QUOTA).forShare(0.2));

    check(
        function(steady(40, 300), pods, 1),
        run -> {
          assertOnTime(run.requests());
          assertThat(run.pods(240, 300).getMax()).isLessThanOrEqualTo(2);
          assertThat(run.decisionAt(300).compliance().met()).isTrue();
          assertThat(run.replaced()).isEmpty();
        });
  }

  @Test
  void streamsThatOccupyAFixedNumberOfWorkersGetPodsForThem() {
    // Ten a second, each for 4.1 s, keep 41 workers busy: a little over five pods.
    PodModel pods = waiting(about(0.1)).withResponse(Response.stream(about(4))).withWorkers(8);

    check(
        function(steady(10, 600), pods, 1),
        run -> {
          assertOnTime(run.requests(60, 600));
          assertThat(run.pods(120, 600).getAverage()).isLessThanOrEqualTo(10);
        });
  }

  /** It may also go in a scale-down, once another pod has been ordered in its place. */
  private static void assertOnlyTheFirstPodWasReplaced(ScenarioRun run) {
    assertThat(run.podsAt(150)).doesNotContain(0).hasSizeGreaterThanOrEqualTo(4);
    assertThat(run.replaced()).isSubsetOf("pod-0");
  }

  private static void assertOnTime(RequestHistory requests) {
    assertThat(requests.missRatio()).as("the callers' miss ratio").isBetween(0.0, BUDGET);
  }

  private static void assertEachClassOnTime(ScenarioRun run, double from, double to) {
    for (String name : List.of(RequestKind.DEFAULT_CLASS, "report")) {
      assertThat(run.reportedMissRatio(name))
          .as("the reported miss ratio of class " + name)
          .isCloseTo(run.requests().ofClass(name).missRatio(), within(0.01));
      assertThat(run.requests(from, to).ofClass(name).missRatio())
          .as("the miss ratio of class " + name)
          .isBetween(0.0, BUDGET);
    }
  }

  private static RequestKind reports(Arrivals arrivals) {
    return RequestKind.of(arrivals, about(0.8)).inClass("report", new Objective(2, 1 - BUDGET));
  }

  private static Scenario function(Arrivals arrivals, PodModel pods, double sloLatency) {
    return new Scenario(arrivals, pods, UNTUNED, new Objective(sloLatency, 1 - BUDGET), 1, 0);
  }

  private static PodModel computing(double seconds) {
    return PodModel.cpuBound(about(seconds), fixed(START));
  }

  private static PodModel waiting(Distribution seconds) {
    return PodModel.ioBound(seconds, fixed(START));
  }

  private static Distribution about(double seconds) {
    return lognormal(seconds, 0.1);
  }
}
