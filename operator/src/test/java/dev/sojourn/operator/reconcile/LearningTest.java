package dev.sojourn.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.crds.DecisionStatus;
import dev.sojourn.crds.Durations;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.dispatch.Carrier;
import dev.sojourn.dispatch.DispatchSettings;
import dev.sojourn.dispatch.Dispatcher;
import dev.sojourn.dispatch.Ticket;
import dev.sojourn.dispatch.limits.QueueBudget;
import dev.sojourn.operator.cluster.FakeControllers;
import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.reports.Arrivals;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Refusal;
import io.fabric8.kubernetes.api.model.Event;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LearningTest {
  private final SyncRig rig = new SyncRig();
  private final FunctionService function = Samples.function("app", 1, Samples.TEMPLATE);

  /** Keeps one pod half busy, through the gateways' own dispatcher. */
  private void serve(FunctionService served, double serviceTime, int seconds) {
    Deque<Ticket<String, String>> sent = new ArrayDeque<>();
    var dispatcher =
        new Dispatcher<>(
            DispatchSettings.defaults().withSloLatency(0.3),
            QueueBudget.unlimited(),
            new Carrier<String, String>() {
              @Override
              public void send(Ticket<String, String> ticket, String pod) {
                sent.add(ticket);
              }

              @Override
              public void refuse(Ticket<String, String> ticket, Refusal cause) {
                throw new AssertionError(cause);
              }
            },
            0);
    dispatcher.addPod("app-1", "", 0);
    int each = (int) (0.5 / serviceTime);
    for (int second = 0; second < seconds; second++) {
      for (int i = 0; i < each; i++) {
        double arrival = second + (double) i / each;
        dispatcher.arrive("", 0, arrival);
        dispatcher.complete(sent.remove(), arrival + serviceTime);
      }
      rig.rounds(1, dispatcher.report(second + 1));
      rig.pass(served);
    }
  }

  private static LoadReport oneRequest(boolean cold) {
    LoadReport warm = Samples.load(1, 1, 0, 0);
    return new LoadReport(
        1,
        new Arrivals(1, cold ? 1 : 0, List.of(1)),
        warm.occupancy(),
        warm.outcomes(),
        warm.service(),
        warm.batches(),
        warm.pods());
  }

  private double learnedServiceTime() {
    return rig.status().profile().path("serviceTime").asDouble();
  }

  @BeforeEach
  void aPodServes() {
    rig.pass(function);
    rig.startPod();
  }

  @Test
  void statusShowsTheModelAndTheLearnedLimitReachesTheGateways() {
    serve(function, 0.05, 90);

    assertThat(learnedServiceTime()).isCloseTo(0.05, within(0.005));
    assertThat(rig.status().decision().predictedLatency()).isNotNull();
    assertThat(rig.status().decision().observedColdStartProbability()).isZero();
    assertThat(rig.status().condition("SloAttainable").orElseThrow().getStatus()).isEqualTo("True");
    assertThat(rig.route().concurrency())
        .isNotNull()
        .isEqualTo(rig.status().decision().concurrency());
  }

  @Test
  void anAutomaticKeepWarmTimeIsShownWithPredictedBesideObservedColdStarts() {
    FunctionService auto =
        Samples.function("app", 2, "scaling: {keepWarm: auto}, " + Samples.TEMPLATE);
    rig.pass(auto);

    // A request each 20 s. Each fiftieth comes after 200 s, and the gateway found it cold.
    for (int request = 0; request < 300; request++) {
      boolean late = request % 50 == 0;
      rig.rounds(late ? 199 : 19, LoadReport.idle(1));
      rig.rounds(1, oneRequest(late));
    }
    rig.rounds(10, LoadReport.idle(1));
    rig.pass(auto);

    DecisionStatus decision = rig.status().decision();
    assertThat(Durations.seconds(decision.keepWarm())).isBetween(19.0, 25.0);
    assertThat(decision.predictedColdStartProbability()).isCloseTo(0.02, within(0.002));
    assertThat(decision.observedColdStartProbability()).isCloseTo(0.02, within(0.002));
  }

  @Test
  void aNewOperatorResumesFromStatusAndWritesNothing() {
    serve(function, 0.05, 90);
    double learned = learnedServiceTime();

    rig.restart();
    assertThat(rig.pass(function)).isEmpty();
    rig.rounds(10, LoadReport.idle(1));
    rig.pass(function);

    assertThat(learnedServiceTime()).isCloseTo(learned, within(0.002));
  }

  @Test
  void aNewTemplateStartsFromTheOldProfileAndLearnsItsOwn() {
    serve(function, 0.05, 90);
    String revision = rig.status().profileRevision();
    FunctionService changed = Samples.function("app", 2, Samples.TEMPLATE.replace(":1", ":2"));

    rig.pass(changed);
    rig.rounds(1, LoadReport.idle(1));
    rig.pass(changed);
    assertThat(rig.status().profileRevision()).as("while the old one serves").isEqualTo(revision);

    var kubernetes = new FakeControllers(rig.cluster);
    for (int second = 0; second < 45; second++) {
      kubernetes.run();
      rig.rounds(1, LoadReport.idle(1));
      rig.pass(changed);
    }
    assertThat(rig.status().profileRevision()).isNotEqualTo(revision);
    assertThat(learnedServiceTime()).isCloseTo(0.05, within(0.005));

    serve(changed, 0.1, 60);
    assertThat(learnedServiceTime()).isCloseTo(0.1, within(0.015));
  }

  @Test
  void anSloBelowTheServiceTimeIsReported() {
    serve(function, 0.5, 120);

    assertThat(rig.status().condition("SloAttainable").orElseThrow().getMessage())
        .containsPattern("can be met is [45]\\d\\dms");
    assertThat(rig.cluster.events).extracting(Event::getReason).containsOnlyOnce("TooSlow");
  }

  @ParameterizedTest
  @CsvSource({"1, true", "99, false"})
  void theReleasedStatusResumesAndAnUnknownProfileIsDropped(int version, boolean resumed) {
    FunctionServiceStatus stored = Samples.storedStatus();
    stored.profile().put("version", version);
    rig.cluster.statuses.put(SyncRig.KEY, stored);

    rig.restart();
    rig.pass(function);
    rig.rounds(10, LoadReport.idle(1));
    rig.pass(function);

    assertThat(rig.status().profile() != null).isEqualTo(resumed);
  }
}
