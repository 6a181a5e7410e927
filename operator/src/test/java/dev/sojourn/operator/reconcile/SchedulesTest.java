package dev.sojourn.operator.reconcile;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.reports.LoadReport;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class SchedulesTest {
  /** From 06:45 to 06:55 UTC in summer. */
  private static final String MORNING =
      "{cron: 45 8 * * 1-5, timeZone: Europe/Berlin, duration: 10m, minReplicas: 10}";

  private final SyncRig rig = new SyncRig();

  @Test
  void podsAreOrderedFromZeroOneStartAheadAndGoWhenTheWindowCloses() {
    FunctionService function = scheduled("", MORNING);
    at("06:40:00", function);
    Pod first = rig.startPod();
    rig.loop.podStarted(first, 50);
    rig.rounds(1, LoadReport.idle(1));
    rig.cluster.remove(first);

    assertThat(idleUntil("06:43:50", function)).isZero();
    assertThat(idleUntil("06:44:05", function)).isEqualTo(10);
    assertThat(reason()).endsWith("10 ahead of the schedule '45 8 * * 1-5' (Europe/Berlin).");

    for (int i = 0; i < 10; i++) {
      rig.loop.podStarted(rig.pod(), 1);
    }
    assertThat(idleUntil("06:44:30", function)).isEqualTo(10);
    assertThat(idleUntil("06:54:55", function)).isEqualTo(10);
    assertThat(idleUntil("06:55:02", function)).isZero();
  }

  @Test
  void anOperatorThatStartsInAWindowKeepsTheHighestMinimumWithinMaxReplicas() {
    FunctionService function =
        scheduled(
            "maxReplicas: 6, ", "{cron: 0 * * * *, duration: 1h, minReplicas: 2}, " + MORNING);
    at("06:50:00", function);

    assertThat(idleUntil("06:50:03", function)).isEqualTo(6);
    assertThat(reason())
        .endsWith("10 for the schedule '45 8 * * 1-5' (Europe/Berlin); maxReplicas is 6.");
    assertThat(idleUntil("06:55:02", function)).isEqualTo(2);
  }

  @Test
  void aFaultyScheduleStallsTheFunctionButStopsNothingElse() {
    FunctionService function =
        scheduled("", MORNING + ", {cron: 0 25 * * *, duration: 1h, minReplicas: 20}");
    at("06:50:00", function);

    assertThat(idleUntil("06:50:03", function)).isEqualTo(10);
    assertThat(rig.route()).isNotNull();
    assertThat(rig.health()).containsExactly("Stalled InvalidSchedule");
    assertThat(rig.message()).contains("schedules[1].cron", "25 not in range [0, 23]");
  }

  private static FunctionService scheduled(String fields, String schedules) {
    return Samples.function(
        "app",
        1,
        "scaling: {%skeepWarm: 20s, schedules: [%s]}, %s"
            .formatted(fields, schedules, Samples.TEMPLATE));
  }

  private void at(String time, FunctionService function) {
    rig.now = friday(time);
    rig.pass(function);
  }

  private int idleUntil(String time, FunctionService function) {
    rig.rounds(
        (int) (friday(time).getEpochSecond() - rig.now.getEpochSecond()), LoadReport.idle(1));
    rig.pass(function);
    return rig.deployment().getSpec().getReplicas();
  }

  private String reason() {
    return requireNonNull(rig.status().decision()).reason();
  }

  private static Instant friday(String time) {
    return Instant.parse("2026-07-03T" + time + "Z");
  }
}
