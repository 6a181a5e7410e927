package dev.sojourn.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.crds.ClassStatus;
import dev.sojourn.crds.Durations;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.RequestClass;
import dev.sojourn.dispatch.Carrier;
import dev.sojourn.dispatch.DispatchSettings;
import dev.sojourn.dispatch.Dispatcher;
import dev.sojourn.dispatch.Ticket;
import dev.sojourn.dispatch.limits.QueueBudget;
import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.reports.Answer;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Refusal;
import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.api.model.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** From the answers that a gateway's dispatcher sees to the status, the Events and the gauges. */
class SloStatusTest {
  private static final String ONE_POD = "scaling: {minReplicas: 1}, " + Samples.TEMPLATE;
  private static final String CLASSES =
      "requestClasses: [{name: report, pathPrefix: /report, slo: {latency: 400ms, percentile: 90}}], ";

  private final SyncRig rig = new SyncRig();
  private final Dispatcher<String, String> dispatcher =
      new Dispatcher<>(
          DispatchSettings.defaults().withSloLatency(0.3),
          QueueBudget.unlimited(),
          new Carrier<String, String>() {
            @Override
            public void send(Ticket<String, String> ticket, String pod) {}

            @Override
            public void refuse(Ticket<String, String> ticket, Refusal cause) {
              throw new AssertionError(cause);
            }
          },
          0);
  private FunctionService function = Samples.function("app", 1, ONE_POD);
  private int second;

  @BeforeEach
  void aPodServes() {
    dispatcher.addPod("app-1", "", 0);
    rig.pass(function);
    rig.startPod();
  }

  private void request(String requestClass, double offset, double seconds, Answer answer) {
    var ticket = dispatcher.arrive("", 0, Dispatcher.NO_ZONE, requestClass, second + offset);
    dispatcher.complete(ticket, answer, second + offset + seconds);
  }

  private void endSecond() {
    rig.rounds(1, dispatcher.report(++second));
    rig.pass(function);
  }

  private void answer(int seconds, Answer answer) {
    for (int round = 0; round < seconds; round++) {
      for (int i = 0; i < 10; i++) {
        request(RequestClass.DEFAULT, i / 10.0, 0.02, answer);
      }
      endSecond();
    }
  }

  /** Gives the writes that were made meanwhile. */
  private List<String> idle(int seconds) {
    List<String> writes = new ArrayList<>();
    for (int round = 0; round < seconds; round++) {
      rig.rounds(1, LoadReport.idle(1));
      writes.addAll(rig.pass(function));
    }
    return writes;
  }

  private String sloMet() {
    Condition condition = rig.status().condition("SloMet").orElseThrow();
    return condition.getStatus() + " " + condition.getReason();
  }

  private double gauge(String name, String... tags) {
    return rig.meters.get("sojourn.function." + name).tags(tags).gauge().value();
  }

  @Test
  void anOutageShowsWithinItsFirstSecondsAndLeavesTheFunctionReady() {
    assertThat(sloMet()).isEqualTo("Unknown NoRequests");
    assertThat(gauge("slo.met")).isNaN();
    answer(15, Answer.OK);
    assertThat(sloMet()).isEqualTo("True WithinObjective");

    answer(1, Answer.ERROR);
    assertThat(sloMet()).isEqualTo("False Errors");
    assertThat(rig.status().decision().errors()).isEqualTo("6.25%");
    assertThat(rig.status().decision().missRatio()).isEqualTo(0.0625);
    assertThat(List.of(gauge("slo.met"), gauge("miss.ratio"), gauge("error.ratio")))
        .containsExactly(0.0, 0.0625, 0.0625);
    assertThat(rig.health()).containsExactly("Ready Serving");

    answer(10, Answer.OK);
    assertThat(sloMet()).isEqualTo("True WithinObjective");
    assertThat(rig.cluster.events)
        .extracting(Event::getReason)
        .containsExactly("Ready", "SloMissed", "SloMet");
  }

  @Test
  void anIdleFunctionKeepsItsVerdictWithoutAWriteAndThroughARestart() {
    answer(10, Answer.ERROR);
    idle(900);
    Condition verdict = rig.status().condition("SloMet").orElseThrow();
    assertThat(idle(300)).isEmpty();

    rig.restart();
    rig.pass(function);
    assertThat(idle(60)).isEmpty();

    // New figures are published for a request that has not ended, and so has not been judged.
    rig.rounds(6, Samples.load(1, 1, 1, 0));
    assertThat(rig.pass(function)).isNotEmpty();
    assertThat(rig.status().condition("SloMet")).contains(verdict);
    assertThat(rig.status().decision().errors()).isEqualTo("100%");

    answer(1, Answer.OK);
    assertThat(sloMet()).isEqualTo("True WithinObjective");
  }

  @Test
  void silentGatewaysLeaveTheSloUnknownAndTheFunctionReady() {
    answer(5, Answer.OK);

    rig.statuses.gatewaysSilent(true);
    rig.pass(function);
    assertThat(sloMet()).isEqualTo("Unknown NoReports");
    assertThat(rig.health()).containsExactly("Ready Serving");

    rig.statuses.gatewaysSilent(false);
    rig.pass(function);
    assertThat(sloMet()).isEqualTo("True WithinObjective");
  }

  @Test
  void eachClassHasItsFiguresAndItsGaugeForAsLongAsTheSpecNamesIt() {
    function = Samples.function("app", 2, CLASSES + ONE_POD);
    dispatcher.configure(
        DispatchSettings.defaults().withSloLatency(0.3).withClasses(Map.of("report", 0.4)), 0);
    rig.pass(function);
    for (int round = 0; round < 60; round++) {
      request(RequestClass.DEFAULT, 0, 0.02, Answer.OK);
      request("report", 0.1, 0.8, Answer.OK);
      endSecond();
    }

    List<ClassStatus> classes = rig.status().decision().requestClasses();
    assertThat(classes)
        .extracting(ClassStatus::name, ClassStatus::sloMet, ClassStatus::missRatio)
        .containsExactly(tuple("report", false, 1.0), tuple("default", true, 0.0));
    assertThat(Durations.seconds(classes.get(0).serviceTime())).isCloseTo(0.8, within(0.08));
    assertThat(sloMet()).isEqualTo("False SlowFunction");
    assertThat(gauge("class.slo.quantile", "class", "report")).isEqualTo(0.9);
    assertThat(gauge("class.slo.quantile", "class", "default")).isEqualTo(0.95);

    function = Samples.function("app", 3, ONE_POD);
    idle(5);
    assertThat(rig.status().decision().requestClasses()).isEmpty();
    assertThat(rig.meters.find("sojourn.function.class.slo.quantile").gauges()).isEmpty();
  }

  @Test
  void learnedStreamSlotsReachTheRouteAndOutlastARestart() {
    for (int round = 0; round < 90; round++) {
      var ticket = dispatcher.arrive("", 0, second);
      dispatcher.respond(ticket, true, second);
      dispatcher.firstByte(ticket, second + 0.05);
      dispatcher.complete(ticket, second + 0.9);
      endSecond();
    }
    int learned = rig.route().streamSlots();
    assertThat(learned).isPositive().isEqualTo(rig.status().decision().streamSlots());

    rig.restart();
    idle(10);
    assertThat(rig.route().streamSlots()).isEqualTo(learned);
  }
}
