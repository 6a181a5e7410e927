package dev.sojourn.dispatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.reports.Answer;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.PodHealth;
import dev.sojourn.reports.PodHealth.Fault;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutlierTest {
  private final Host host =
      new Host(DispatchSettings.defaults().withSloLatency(1), "a", "b", "c", "d");
  private final Dispatcher<String, String> dispatcher = host.dispatcher;
  private final Map<String, Function<Ticket<String, String>, Answer>> answers = new HashMap<>();
  private final Map<String, Double> seconds = new HashMap<>();
  private final Map<Ticket<String, String>, Double> due = new LinkedHashMap<>();
  private final Random random = new Random(1);
  private LoadReport report = LoadReport.idle(0);
  private int step;

  /** Sends 20 requests a second, and gives the share that each pod got. */
  private Map<String, Double> run(int duration) {
    Map<String, Double> shares = new HashMap<>();
    for (int end = step + 20 * duration; step < end; ) {
      double now = ++step / 20.0;
      for (var ticket : List.copyOf(due.keySet())) {
        if (due.get(ticket) <= now + 1e-9) {
          due.remove(ticket);
          var answer = answers.getOrDefault(ticket.pod().name(), any -> Answer.OK);
          dispatcher.complete(ticket, answer.apply(ticket), now);
        }
      }
      dispatcher.tick(now);
      var ticket = host.arrive("r" + step, now);
      due.put(ticket, now + seconds.getOrDefault(ticket.pod().name(), 0.2));
      shares.merge(ticket.pod().name(), 1 / (20.0 * duration), Double::sum);
      report = step % 20 == 0 ? dispatcher.report(now) : report;
    }
    return shares;
  }

  private PodHealth health(String pod) {
    return report.pods().stream()
        .filter(load -> load.name().equals(pod))
        .findAny()
        .orElseThrow()
        .health();
  }

  @Test
  void aFailingPodIsTriedEverMoreRarelyAndComesBackWhenItServes() {
    run(5);
    answers.put("a", any -> Answer.UNAVAILABLE);
    seconds.put("a", 0.0);
    run(2);

    assertThat(run(60).get("a")).isBetween(3 / 1200.0, 7 / 1200.0);
    assertThat(health("a").fault()).isEqualTo(Fault.FAILING);
    assertThat(health("a").faultSeconds()).isCloseTo(61, within(1.0));

    answers.clear();
    seconds.clear();
    run(32);
    assertThat(run(5).get("a")).isCloseTo(0.25, within(0.05));
    assertThat(health("a")).isEqualTo(PodHealth.HEALTHY);
  }

  @ParameterizedTest
  @CsvSource({"a, 1", "a b, 2", "a b c, 0", "a b c d, 0"})
  void noPodIsEjectedWhenMostFail(String failing, long ejected) {
    run(5);
    Stream.of(failing.split(" ")).forEach(pod -> answers.put(pod, any -> Answer.ERROR));
    run(30);

    assertThat(report.pods().stream().filter(pod -> pod.health().ejected()).count())
        .isEqualTo(ejected);
  }

  @Test
  void aShareOfErrorsEjectsAPodOnlyIfItsPeersHaveFewer() {
    Function<Ticket<String, String>, Answer> sometimes =
        any -> random.nextDouble() < 0.3 ? Answer.ERROR : Answer.OK;
    List.of("a", "b", "c", "d").forEach(pod -> answers.put(pod, sometimes));
    run(30);
    assertThat(run(120).values()).allMatch(share -> share > 0.2);

    answers.keySet().retainAll(Set.of("a"));
    run(60);
    assertThat(run(60).get("a")).isLessThan(0.03);
  }

  @Test
  void aHungPodIsKnownLongBeforeItsRequestsTimeOut() {
    seconds.putAll(Map.of("a", 0.4, "b", 0.4, "c", 0.4, "d", 0.4));
    run(5);
    seconds.put("a", Double.POSITIVE_INFINITY);
    run(4);

    assertThat(health("a").fault()).isEqualTo(Fault.HUNG);
    assertThat(run(20)).doesNotContainKey("a");
  }

  @ParameterizedTest
  @CsvSource({"0.45, false", "1.5, true"})
  void aSlowPodIsEjectedIfItPutsTheSloAtRisk(double slow, boolean ejected) {
    seconds.putAll(Map.of("a", 0.1, "b", 0.1, "c", 0.1, "d", 0.1));
    run(5);
    seconds.put("a", slow);
    run(30);

    assertThat(health("a").ejected()).isEqualTo(ejected);
  }

  @Test
  void aNewPodGetsLessWhileItIsSlowAndItsWarmUpIsReportedInsteadOfTimed() {
    seconds.putAll(Map.of("a", 1.0, "b", 1.0, "c", 1.0, "d", 1.0, "new", 5.0));
    run(10);
    host.addPod("new", 10);

    assertThat(run(20).get("new")).isLessThan(0.02);
    assertThat(health("new").warming()).isTrue();
    assertThat(report.service().times().mean()).isCloseTo(1, within(0.01));

    seconds.put("new", 1.0);
    while (health("new").warming()) {
      run(1);
    }
    assertThat(health("new").warmUpSeconds()).isBetween(20.0, 26.0);
    assertThat(run(10).get("new")).isCloseTo(0.2, within(0.03));
  }
}
