package dev.sojourn.operator.reconcile;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.specs.StoredProfile;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecurringPeaksStatusTest {
  private static final int HOUR = 3600;

  private final SyncRig rig = new SyncRig();
  private final FunctionService function =
      Samples.function("app", 1, "scaling: {keepWarm: 20s}, " + Samples.TEMPLATE);

  @Test
  void theNextOperatorOrdersPodsForAPeakThatTheLastOneLearned() {
    rig.cluster.statuses.put(SyncRig.KEY, Samples.storedStatus());
    rig.pass(function);
    for (int hour = 1; hour <= 3; hour++) {
      idleUntil(hour * HOUR);
      rig.rounds(60, Samples.load(1, 40, 0, 0));
    }
    idleUntil(3 * HOUR + 600);
    rig.pass(function);

    rig.restart();
    rig.pass(function);
    idleUntil(4 * HOUR - 60);
    assertThat(replicas()).isZero();

    idleUntil(4 * HOUR - 3);
    rig.pass(function);
    assertThat(replicas()).isGreaterThan(1);
    assertThat(requireNonNull(rig.status().decision()).reason())
        .endsWith(
            "ahead of a peak of 40 requests/s more that recurs each hour, and came 2 of 2 times when due.");
  }

  @Test
  void aFunctionThatStaysIdleIsWrittenAFewTimesAndThenNoMore() {
    store("v1 default\nhour 3600 0 40 60 12 9 9\nhour 1800 0 9 60 0 0 0");
    List<Integer> writtenAt = new ArrayList<>();

    for (int time = 20; time < 6 * HOUR; time += 20) {
      idleUntil(time);
      if (rig.pass(function).contains("status " + SyncRig.KEY) && time > 600) {
        writtenAt.add(time);
      }
    }

    assertThat(writtenAt).hasSizeBetween(6, 9).allMatch(time -> time < 3 * HOUR + 600);
  }

  @ParameterizedTest
  @ValueSource(strings = {"v2 default\nhour 3600 0 40 60 12 9 9", "v1 default\nhour 3600 0 40"})
  void peaksThatCannotBeReadAreIgnoredAndTheProfileIsKept(String stored) {
    store(stored);

    idleUntil(HOUR);
    rig.pass(function);

    assertThat(replicas()).isZero();
    assertThat(StoredProfile.read(rig.status().profile())).isPresent();
  }

  private void store(String peaks) {
    FunctionServiceStatus status = Samples.storedStatus();
    ObjectNode profile = requireNonNull(status.profile());
    profile.put("recurringPeaks", peaks);
    rig.cluster.statuses.put(SyncRig.KEY, status);
    rig.pass(function);
  }

  private void idleUntil(int time) {
    rig.rounds(time - (int) rig.now.getEpochSecond(), LoadReport.idle(1));
  }

  private int replicas() {
    return rig.deployment().getSpec().getReplicas();
  }
}
