package dev.sojourn.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.autoscaler.Compliance;
import dev.sojourn.autoscaler.Compliance.Cause;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.operator.cluster.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SloConditionTest {
  private static final Optional<Shortage> NONE = Optional.empty();
  private static final Optional<Shortage> QUOTA =
      Optional.of(new Shortage("QuotaExceeded", "Quota."));

  private final List<String> events = new ArrayList<>();
  private SloCondition condition = new SloCondition();
  private FunctionServiceStatus status = FunctionServiceStatus.NONE;
  private Instant now = Instant.EPOCH;
  private int generation = 1;
  private boolean reporting = true;

  private static Compliance judged(int requests, @Nullable Cause cause) {
    return new Compliance(requests, cause == null ? 0 : 0.5, 0, cause, "Figures.", List.of());
  }

  /** A pass one second after the last. Gives the status and reason that it writes. */
  private String pass(Compliance compliance, Optional<Shortage> shortage) {
    now = now.plusSeconds(1);
    SloVerdict verdict = condition.next(status, generation, reporting, compliance, shortage, now);
    var conditions =
        new Conditions(status.conditions(), generation, now)
            .add(SloCondition.TYPE, verdict.status(), verdict.reason(), verdict.message());
    var written =
        new FunctionServiceStatus(
            generation, conditions.list(), null, null, 0, 0, null, null, null, null);
    Events.between(Samples.function("app", generation, Samples.TEMPLATE), status, written, now)
        .forEach(
            event ->
                events.add(event.getType() + " " + event.getReason() + " " + event.getMessage()));
    status = written;
    return verdict.status() + " " + verdict.reason();
  }

  @Test
  void aMissEachNewCauseAndTheRecoveryAreShownAtOnceWithAnEvent() {
    assertThat(pass(Compliance.UNKNOWN, NONE)).isEqualTo("Unknown NoRequests");
    assertThat(pass(judged(10, null), NONE)).isEqualTo("True WithinObjective");
    assertThat(pass(judged(20, Cause.TOO_FEW_PODS), NONE)).isEqualTo("False TooFewPods");
    assertThat(pass(judged(30, Cause.PODS_STARTING), QUOTA)).isEqualTo("False QuotaExceeded");
    assertThat(pass(judged(40, Cause.TOO_FEW_PODS), QUOTA)).isEqualTo("False QuotaExceeded");
    assertThat(pass(judged(50, null), NONE)).isEqualTo("True WithinObjective");

    assertThat(events)
        .containsExactly(
            "Warning SloMissed TooFewPods: Figures.",
            "Warning SloMissed QuotaExceeded: Figures. Quota.",
            "Normal SloMet Figures.");
  }

  @ParameterizedTest
  @CsvSource({
    "ERRORS, QuotaExceeded, Errors, Figures.",
    "ERRORS, PodsFailing, Errors, Figures. Why.",
    "SLOW_FUNCTION, Paused, SlowFunction, Figures.",
    "COLD_STARTS, PodsFailing, PodsFailing, Figures. Why.",
    "MAX_REPLICAS, Paused, Paused, Figures. Why."
  })
  void aShortageIsTheReasonOnlyWhenPodsAreWhatIsLacking(
      Cause cause, String shortage, String reason, String message) {
    assertThat(SloVerdict.of(judged(10, cause), Optional.of(new Shortage(shortage, "Why."))))
        .isEqualTo(new SloVerdict("False", reason, message));
  }

  @ParameterizedTest
  @EnumSource(Cause.class)
  void theManualSaysWhatToDoAboutEachCause(Cause cause) throws IOException {
    assertThat(Files.readString(Path.of("../docs/operations.md")))
        .contains("| `" + SloVerdict.of(judged(10, cause), NONE).reason() + "` |");
  }

  @Test
  void aFunctionOnTheEdgeRestsAtFalseAndIsShownWellOnceItHasSettled() {
    for (int second = 0; second < 600; second += 2) {
      pass(judged(second + 1, null), NONE);
      assertThat(pass(judged(second + 2, Cause.ERRORS), NONE)).isEqualTo("False Errors");
    }
    assertThat(events).hasSizeBetween(10, 60);

    Duration wait = condition.flapping(now).orElseThrow();
    now = now.plus(wait);
    assertThat(wait).isLessThanOrEqualTo(Duration.ofMinutes(1));
    assertThat(pass(judged(700, null), NONE)).isEqualTo("True WithinObjective");
  }

  @Test
  void aQuotaStaysTheReasonUntilOtherRequestsAreJudged() {
    pass(judged(100, Cause.PODS_STARTING), QUOTA);

    assertThat(pass(judged(100, Cause.PODS_STARTING), NONE)).isEqualTo("False QuotaExceeded");
    assertThat(pass(judged(101, Cause.PODS_STARTING), NONE)).isEqualTo("False PodsStarting");
  }

  @Test
  void aNewOperatorKeepsTheVerdictOfTheSameSpecOnly() {
    pass(judged(100, Cause.ERRORS), NONE);
    FunctionServiceStatus stored = status;
    condition = new SloCondition();

    pass(Compliance.UNKNOWN, NONE);
    assertThat(status).isEqualTo(stored);

    generation++;
    assertThat(pass(Compliance.UNKNOWN, NONE)).isEqualTo("Unknown NoRequests");
  }

  @Test
  void nothingIsClaimedWhileNoGatewayReports() {
    pass(judged(100, null), NONE);
    reporting = false;
    assertThat(pass(judged(100, null), NONE)).isEqualTo("Unknown NoReports");

    reporting = true;
    assertThat(pass(Compliance.UNKNOWN, NONE)).isEqualTo("Unknown NoRequests");
    assertThat(pass(judged(100, null), NONE)).isEqualTo("True WithinObjective");
  }
}
