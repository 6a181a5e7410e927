package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.RolloutStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The harm that a rollout does at 20 requests a second. It prints the figures that the docs give.
 */
@Isolated
@Tag("extended")
class GuardedRolloutIT {
  private static final double SLO_SECONDS = 0.5;
  private static final SampleFunction STABLE =
      SampleFunction.named(
              "guarded", "slo: {latency: 500ms}", "scaling: {minReplicas: 1, maxReplicas: 4}")
          .withVariable("WAIT", "200ms")
          .withVariable("REVISION", "old")
          .withoutStopHook();
  private static final SampleFunction NEW = STABLE.withVariable("REVISION", "new");

  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  private DeployedFunction function;
  private Traffic traffic;
  private Instant edited;

  @BeforeEach
  void theStableTemplateServes() {
    function = namespace.deploy(STABLE);
    traffic = function.caller().sustain(20).continueFor(15);
  }

  @Test
  void aTemplateThatAnswers500FailsAtMostOnePercent() {
    double harmed = shareHarmedBy(NEW.withVariable("FAIL", "500"), answer -> !answer.succeeded());

    assertThat(harmed).isLessThanOrEqualTo(0.01);
    assertThat(function.status().rollout().reason()).isEqualTo("Errors");
  }

  @Test
  void aTemplateThreeTimesSlowerMakesAtMostFivePercentLate() {
    double harmed =
        shareHarmedBy(
            NEW.withVariable("WAIT", "600ms"),
            answer -> !answer.succeeded() || answer.seconds() > SLO_SECONDS);

    assertThat(harmed).isLessThanOrEqualTo(0.05);
    assertThat(function.status().rollout().reason()).isEqualTo("SloMisses");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aGoodTemplateIsRolledOutWithoutAFailure(boolean operatorKilled) {
    var sojourn = new Installation(namespace);
    Map<String, String> started = function.recordPods();
    edit(NEW);

    if (operatorKilled) {
      eventually("a raised share").until(() -> function.status().rollout().percent() > 5);
      Installation.crash(sojourn.awaitLeader("operator"), "operator");
      // Other tests expect that no container of Sojourn has restarted.
      namespace.closeAfterTest(() -> sojourn.replace("operator", sojourn.pods("operator")));
    }
    function.awaitRolledOut("new");
    function.awaitReady();

    System.out.printf(
        "Rolled out in %.0f s, operator killed: %s, pods: %s%n",
        secondsSinceTheEdit(), operatorKilled, started.values());
    List<Answer> answers = traffic.continueFor(3).finishWithoutFailure();
    assertThat(answers.get(answers.size() - 1).revision()).isEqualTo("new");
  }

  /** Of the requests of the 90 s after the edit, which must end refused, with the old pods. */
  private double shareHarmedBy(SampleFunction template, Predicate<Answer> harmed) {
    edit(template);
    function.awaitPhase(RolloutStatus.REFUSED);
    double refusedAfter = secondsSinceTheEdit();
    Instant end = edited.plusSeconds(90);
    eventually("90 s to pass").until(() -> Instant.now().isAfter(end));

    function.awaitCondition("Stalled", "True");
    function.awaitRolledOut("old");
    List<Answer> answers =
        traffic.finish().stream()
            .filter(answer -> answer.sent().isAfter(edited) && answer.sent().isBefore(end))
            .toList();
    assertThat(function.caller().call("/").join().succeeded()).isTrue();
    double count = answers.stream().filter(harmed).count();
    System.out.printf(
        "Refused after %.0f s, %.0f of %d requests harmed: %s%n",
        refusedAfter, count, answers.size(), function.status().rollout().message());
    System.out.println(
        "By status: " + answers.stream().collect(groupingBy(Answer::status, counting())));
    return count / answers.size();
  }

  private void edit(SampleFunction template) {
    edited = Instant.now();
    namespace.apply(template.manifest());
  }

  private double secondsSinceTheEdit() {
    return Duration.between(edited, Instant.now()).toMillis() / 1e3;
  }
}
