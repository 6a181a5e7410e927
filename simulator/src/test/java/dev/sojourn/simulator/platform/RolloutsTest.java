package dev.sojourn.simulator.platform;

import static dev.sojourn.simulator.cluster.Pod.FIRST_REVISION;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.autoscaler.RolloutSettings;
import dev.sojourn.autoscaler.RolloutSettings.Strategy;
import dev.sojourn.autoscaler.control.Constraints;
import dev.sojourn.autoscaler.rollout.Rollout;
import dev.sojourn.autoscaler.rollout.Rollout.Cause;
import dev.sojourn.dispatch.QueueOrder;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.arrival.Arrivals;
import dev.sojourn.simulator.arrival.RateSeries;
import dev.sojourn.simulator.cluster.Fault;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Objective;
import dev.sojourn.simulator.cluster.PodModel;
import dev.sojourn.simulator.cluster.RequestHistory;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Simulation;
import dev.sojourn.simulator.cluster.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Releases under the production control loop and dispatcher. Each template is edited at EDIT. */
class RolloutsTest {
  private static final int EDIT = 60;
  private static final int SEEDS = 2;
  private static final String NEW = "new";
  private static final Fault FAILS = Fault.answer(Status.ERROR);
  private static final RolloutSettings NO_SURGE = RolloutSettings.DEFAULT.withSurge(false);
  private static final Map<Integer, Consumer<Releases>> NOTHING_ELSE = Map.of();

  /** One seed's rollout and pods at each second, and what its callers saw. */
  private static final class Run {
    final List<Rollout> states = new ArrayList<>();
    final List<Map<String, Integer>> pods = new ArrayList<>();
    RequestHistory requests;
    Releases releases;

    Rollout at(int second) {
      return states.get(second - 1);
    }

    Rollout last() {
      return releases.rollout();
    }

    int mostPods(int from) {
      return pods.stream()
          .skip(from)
          .mapToInt(each -> each.values().stream().mapToInt(count -> count).sum())
          .max()
          .orElseThrow();
    }

    void assertRefused(Cause cause) {
      assertThat(last().refused()).isNotNull().extracting(Rollout.Refused::cause).isEqualTo(cause);
      assertThat(last().stable()).isEqualTo(FIRST_REVISION);
      assertThat(releases.pods()).doesNotContainKey(NEW);
    }

    void assertRolledOut(String revision) {
      assertThat(last().stable()).isEqualTo(revision);
      assertThat(last().candidate()).isNull();
      assertThat(states).allMatch(state -> state.refused() == null);
      assertThat(releases.pods().keySet()).isSubsetOf(revision);
    }

    String timeline() {
      StringBuilder text = new StringBuilder();
      for (int i = EDIT; i < states.size(); i++) {
        if (states.get(i).differsInKindFrom(states.get(i - 1))
            || !pods.get(i).equals(pods.get(i - 1))) {
          text.append("%n%d %s %s".formatted(i + 1, pods.get(i), states.get(i).message()));
        }
      }
      return text.toString();
    }
  }

  /** One core, 100 ms of work, pods that start in 5 s, and p95 within 250 ms. */
  private static Scenario function(Arrivals arrivals, Fault... faults) {
    return Scenario.running(
        arrivals,
        PodModel.cpuBound(Distribution.lognormal(0.1, 0.3), Distribution.fixed(5))
            .withFaults(faults),
        new Limits(0, 100, 0, 30),
        new Objective(0.25, 0.95));
  }

  private static Scenario function(double rate, int seconds, Fault... faults) {
    return function(RateSeries.steady(rate, EDIT + seconds), faults);
  }

  private static Scenario withPods(int count, Scenario scenario) {
    return scenario.withLimits(new Limits(count, count, 0, 30));
  }

  /** No request until the given second, and then 20 a second for five minutes. */
  private static Scenario idleUntil(int second, Fault... faults) {
    return function(
        new RateSeries(new double[] {0, second, second + 300}, new double[] {0, 20}), faults);
  }

  private static void check(Scenario scenario, Consumer<Run> conditions) {
    check(scenario, RolloutSettings.DEFAULT, NOTHING_ELSE, conditions);
  }

  private static void check(
      Scenario scenario,
      RolloutSettings rollout,
      Map<Integer, Consumer<Releases>> later,
      Consumer<Run> conditions) {
    check(
        scenario,
        SojournPolicy.of(scenario).withScaling(settings -> settings.withRollout(rollout)),
        later,
        conditions);
  }

  private static void check(
      Scenario scenario,
      SojournPolicy sojourn,
      Map<Integer, Consumer<Releases>> later,
      Consumer<Run> conditions) {
    for (long seed = 1; seed <= SEEDS; seed++) {
      Run run = new Run();
      Consumer<Releases> user =
          releases -> {
            run.releases = releases;
            run.states.add(releases.rollout());
            run.pods.add(releases.pods());
            if (releases.second() == EDIT) {
              releases.edit(NEW);
            }
            later.getOrDefault(releases.second(), unchanged -> {}).accept(releases);
          };
      run.requests = Simulation.record(scenario, Releases.by(sojourn, user), seed).requests();
      try {
        conditions.accept(run);
      } catch (AssertionError e) {
        throw new AssertionError("Seed " + seed + ": " + e.getMessage() + run.timeline(), e);
      }
    }
  }

  @Test
  void aTemplateThatAnswers500FailsAtMostOnePercentOfTheNext90Seconds() {
    check(
        function(20, 90, FAILS.inRevision(NEW)),
        run -> {
          run.assertRefused(Cause.ERRORS);
          assertThat(run.releases.tally(NEW).errors()).isBetween(3L, 18L);
          assertThat(run.last().message())
              .containsPattern("It failed (\\d+) of \\1 requests; revision first failed 0 of");
        });
  }

  @Test
  void aTemplateThatHasOnlyFailedIsNotPromotedWhenTheRequestsStop() {
    Scenario scenario =
        function(
            new RateSeries(new double[] {0, EDIT + 15, EDIT + 400}, new double[] {20, 0}),
            FAILS.inRevision(NEW));
    check(
        scenario,
        SojournPolicy.of(scenario).withScaling(settings -> settings.withKeepWarm(30)),
        NOTHING_ELSE,
        run -> {
          assertThat(run.pods.get(EDIT + 200)).isEqualTo(Map.of(FIRST_REVISION, 1, NEW, 1));
          assertThat(run.states).allMatch(state -> state.stable().equals(FIRST_REVISION));
          run.assertRefused(Cause.ERRORS);
        });
  }

  @Test
  void aTemplateThatIsThreeTimesSlowerMakesAtMostFivePercentLate() {
    check(
        function(20, 90, Fault.slowDown(3).inRevision(NEW)),
        run -> {
          run.assertRefused(Cause.SLO_MISSES);
          assertThat(run.requests.between(EDIT, EDIT + 90).missRatio()).isLessThan(0.05);
          assertThat(run.releases.profile().orElseThrow().serviceTime()).isBetween(0.09, 0.11);
        });
  }

  @Test
  void aGoodTemplateIsRolledOutWithinAMinuteAlsoIfTheOperatorRestarts() {
    check(
        function(20, 150),
        RolloutSettings.DEFAULT,
        Map.of(EDIT + 20, Releases::restartOperator),
        run -> {
          run.assertRolledOut(NEW);
          assertThat(run.at(EDIT + 21).percent()).isEqualTo(25);
          assertThat(run.at(EDIT + 60).stable()).isEqualTo(NEW);
          assertThat(run.at(EDIT + 60).previous()).isEqualTo(FIRST_REVISION);
          assertThat(run.last()).isEqualTo(Rollout.steady(NEW));
          assertThat(run.requests.between(EDIT, EDIT + 90).missRatio()).isLessThan(0.05);
        });
  }

  @Test
  void aHangIsFoundBeforeAnyRequestTimesOut() {
    Scenario hangs =
        function(20, 90, Fault.hang().inRevision(NEW)).withLimits(new Limits(0, 100, 8, 300));
    check(
        hangs,
        run -> {
          assertThat(run.at(EDIT + 60).refused()).isNotNull();

          assertThat(run.releases.tally(NEW).late()).isBetween(3L, 8L);
        });
  }

  @Test
  void aTemplateThatCrashesOnRequestsIsRefused() {
    check(
        function(20, 120, Fault.die().inRevision(NEW)),
        run -> {
          assertThat(run.last().refused()).isNotNull();
          assertThat(run.releases.tally(NEW).errors()).isLessThan(6);
        });
  }

  @Test
  void warmingUpIsNoReasonToRefuse() {
    check(
        function(20, 200, Fault.slowDown(4).whileYoungerThan(20).inRevision(NEW)),
        run -> run.assertRolledOut(NEW));
    Fault loading = Fault.answer(Status.UNAVAILABLE).whileYoungerThan(15).inRevision(NEW);
    check(
        withPods(1, function(RateSeries.steady(40, 300), loading, Fault.slowDown(0.1))),
        run -> run.assertRolledOut(NEW));
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 25, 55})
  void anOutageThatBothSufferIsBlamedOnNeither(int after) {
    for (Fault outage : List.of(FAILS, FAILS.forShare(0.3), Fault.slowDown(3))) {
      check(
          function(20, 500, outage.between(EDIT + after, EDIT + after + 40)),
          run -> run.assertRolledOut(NEW));
    }
  }

  @Test
  void aCandidateIsNotBlamedForTheLoadOnItsFewPods() {
    Scenario overloaded = function(60, 120).withLimits(new Limits(0, 6, 4, 30));
    check(
        overloaded,
        SojournPolicy.of(overloaded)
            .withDispatch(settings -> settings.withQueueOrder(QueueOrder.FIFO)),
        NOTHING_ELSE,
        run -> {
          assertThat(run.states).allMatch(state -> state.refused() == null);
          assertThat(run.states).anyMatch(state -> state.stable().equals(NEW));
        });
  }

  @Test
  void aTemplateThatNeverGetsReadyIsRefusedWhileTheStableOneWakes() {
    check(
        idleUntil(400, Fault.neverReady().inRevision(NEW)),
        run -> {
          assertThat(run.pods.get(300)).isEqualTo(Map.of(NEW, 1));
          assertThat(run.at(EDIT + 590).refused()).isNull();
          assertThat(run.requests.between(430, 700).missRatio()).isLessThan(0.05);
          run.assertRefused(Cause.NEVER_READY);
        });
  }

  @Test
  void atZeroAReadyPodProvesTheTemplateAndThenNothingChanges() {
    check(
        idleUntil(200),
        run -> {
          assertThat(run.pods.get(EDIT + 3)).isEqualTo(Map.of(NEW, 1));
          assertThat(run.at(EDIT + 15).stable()).isEqualTo(NEW);
          assertThat(run.states.subList(EDIT + 15, 199)).containsOnly(run.at(EDIT + 15));
          assertThat(run.pods.get(EDIT + 15)).isEmpty();
        });
  }

  @Test
  void probationGoesBackToTheLastTemplateThatWasTried() {
    check(
        idleUntil(200, FAILS.inRevision(NEW), FAILS.inRevision("newer")),
        RolloutSettings.DEFAULT,
        Map.of(100, user -> user.edit("newer")),
        run -> {
          assertThat(run.at(199).stable()).isEqualTo("newer");
          run.assertRefused(Cause.ERRORS);
          assertThat(run.requests.between(240, 500).missRatio()).isLessThan(0.05);
        });
  }

  @Test
  void withLittleTrafficATemplateIsPromotedWithinFiveMinutes() {
    check(
        function(0.2, 320),
        run -> {
          run.assertRolledOut(NEW);
          assertThat(run.last().previous()).isEqualTo(FIRST_REVISION);
        });
  }

  @Test
  void aFurtherEditAndAnEditBackDropTheCandidate() {
    check(
        function(20, 120),
        RolloutSettings.DEFAULT,
        Map.of(EDIT + 20, user -> user.edit("newer")),
        run -> {
          run.assertRolledOut("newer");
          assertThat(run.states).noneMatch(state -> state.stable().equals(NEW));
        });
    check(
        function(20, 40),
        RolloutSettings.DEFAULT,
        Map.of(EDIT + 20, user -> user.edit(FIRST_REVISION)),
        run -> run.assertRolledOut(FIRST_REVISION));
  }

  @Test
  void aRefusalLastsUntilTheSpecChangesOrTheUserPromotes() {
    Scenario bad = function(20, 150, FAILS.inRevision(NEW));
    check(
        bad,
        RolloutSettings.DEFAULT,
        Map.of(130, Releases::restartOperator, 170, user -> user.edit(FIRST_REVISION)),
        run -> {
          assertThat(run.states.subList(125, 170)).allMatch(state -> state.refused() != null);
          assertThat(run.last()).isEqualTo(Rollout.steady(FIRST_REVISION));
        });
    check(
        bad,
        RolloutSettings.DEFAULT,
        Map.of(130, Releases::promote),
        run -> assertThat(run.last()).isEqualTo(Rollout.steady(NEW)));
  }

  @Test
  void aStableTemplateThatFailsDoesNotHoldUpItsFix() {
    for (Fault fault : List.of(FAILS, Fault.hang(), Fault.die())) {
      check(
          function(20, 150, fault.from(40).inRevision(FIRST_REVISION)),
          run -> {
            assertThat(run.at(EDIT + 50).stable()).isEqualTo(NEW);
            assertThat(run.last().refused()).isNull();
          });
    }
  }

  @Test
  void manualHoldsItsShareEvenOfABadTemplateUntilPromoted() {
    check(
        function(20, 460, FAILS.forShare(0.2).inRevision(NEW)),
        RolloutSettings.of(Strategy.MANUAL).withPercent(30),
        Map.of(480, Releases::promote),
        run -> {
          assertThat(run.at(480).message())
              .contains("held at 30% of the requests, although it is the worse one");
          run.assertRolledOut(NEW);
        });
  }

  @Test
  void theSurgeExceedsMaxReplicasByAQuarter() {
    check(
        withPods(8, function(20, 30)),
        RolloutSettings.of(Strategy.MANUAL).withPercent(50),
        NOTHING_ELSE,
        run -> assertThat(run.releases.pods()).isEqualTo(Map.of(FIRST_REVISION, 6, NEW, 4)));
  }

  @Test
  void immediateReplacesPodsOnlyAsNewOnesAreReady() {
    check(
        function(60, 60),
        RolloutSettings.of(Strategy.IMMEDIATE),
        NOTHING_ELSE,
        run -> {
          assertThat(run.at(EDIT + 25)).isEqualTo(Rollout.steady(NEW));
          assertThat(run.requests.between(EDIT, EDIT + 30).missRatio()).isLessThan(0.05);
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 8})
  void withoutSurgeThereAreNeverMorePods(int count) {
    check(
        withPods(count, function(2 * count, 400)),
        NO_SURGE,
        NOTHING_ELSE,
        run -> {
          run.assertRolledOut(NEW);
          assertThat(run.mostPods(0)).isEqualTo(count);
          assertThat(run.releases.pods()).containsEntry(NEW, count);
        });
    check(
        withPods(count, function(2 * count, 200, FAILS.inRevision(NEW))),
        NO_SURGE,
        NOTHING_ELSE,
        run -> {
          run.assertRefused(Cause.ERRORS);
          assertThat(run.mostPods(0)).isEqualTo(count);
          assertThat(run.releases.pods()).containsEntry(FIRST_REVISION, count);
        });
  }

  @Test
  void aSinglePodIsNotBlamedForAnOutageThatThePreviousTemplateMeetsToo() {
    check(
        withPods(1, function(2, 300, FAILS.between(100, 200))),
        NO_SURGE,
        NOTHING_ELSE,
        run -> {
          assertThat(run.states).anyMatch(state -> state.phase() instanceof Rollout.Rechecking);
          run.assertRolledOut(NEW);
        });
  }

  @ParameterizedTest
  @CsvSource({"PAUSED, 7, true", "PAUSED, 7, false", "RECOMMEND_ONLY, 7, true", "PAUSED, 0, true"})
  void aCountThatIsNotOursToChangeOutlastsARollout(
      Constraints.Mode mode, int count, boolean surge) {
    Map<Integer, Consumer<Releases>> held =
        Map.of(1, user -> user.constrain(new Constraints(mode, 0, "")));
    Scenario scenario = (count == 0 ? idleUntil(100) : function(20, 120)).withInitialPods(count);
    check(
        scenario,
        SojournPolicy.of(scenario)
            .withScaling(settings -> settings.withRollout(NO_SURGE.withSurge(surge))),
        held,
        run -> {
          run.assertRolledOut(NEW);
          assertThat(run.releases.pods().getOrDefault(NEW, 0))
              .isEqualTo(run.pods.get(EDIT - 1).getOrDefault(FIRST_REVISION, 0));
        });
  }

  @Test
  void aTemplateThatNeedsMorePodsSaysSoAndGetsThem() {
    Scenario slower = function(40, 150, Fault.slowDown(2).inRevision(NEW));
    Scenario patient =
        new Scenario(
            slower.arrivals(),
            slower.pods(),
            slower.limits(),
            new Objective(1, 0.95),
            slower.initialPods(),
            0);
    check(
        patient,
        run -> {
          run.assertRolledOut(NEW);
          assertThat(run.last().message())
              .containsPattern("needs about (1\\.[89]|2|2\\.[12]) times as many pods");
          assertThat(run.releases.profile().orElseThrow().serviceTime()).isBetween(0.18, 0.22);
          assertThat(run.requests.between(EDIT, EDIT + 150).missRatio()).isLessThan(0.05);
        });
  }

  @Test
  void theSurgeDoesNotRaiseTheCountInModePerRequest() {
    Scenario scenario = function(10, 120);
    check(
        scenario,
        SojournPolicy.of(scenario).perRequest(),
        NOTHING_ELSE,
        run -> {
          run.assertRolledOut(NEW);
          assertThat(run.releases.pods().get(NEW))
              .isLessThanOrEqualTo(run.pods.get(EDIT).get(FIRST_REVISION) + 3);
        });
  }
}
