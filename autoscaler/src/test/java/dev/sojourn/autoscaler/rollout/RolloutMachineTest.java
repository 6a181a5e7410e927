package dev.sojourn.autoscaler.rollout;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.autoscaler.RolloutSettings;
import dev.sojourn.autoscaler.RolloutSettings.Strategy;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.autoscaler.rollout.Observation.Pods;
import dev.sojourn.autoscaler.rollout.Observation.Requests;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the simulator's pods and gateway cannot show. Its RolloutsTest has the rest. */
class RolloutMachineTest {
  private static final Pods READY = new Pods(1, 1, 1, null);
  private static final Pods BAD_IMAGE = new Pods(1, 0, 1, "ImagePullBackOff: no such image");

  private final Map<String, Pods> pods = new HashMap<>(Map.of("old", READY));
  private RolloutSettings settings = RolloutSettings.DEFAULT;
  private Rollout rollout = Rollout.steady("old");
  private boolean splittable = true;
  private double watched = 1000;

  /** Takes a step towards the revision "new", and gives the counts. */
  private Map<String, Integer> stepAt(double now) {
    var seen =
        new Observation(
            now,
            ScalingSettings.forSlo(1, 0.95).withRollout(settings),
            "new",
            false,
            1,
            true,
            pods,
            new Requests(Map.of(), Map.of(), 0, watched, splittable),
            null,
            1);
    rollout = RolloutMachine.next(rollout, seen);
    return PodDivision.of(rollout, seen);
  }

  @ParameterizedTest
  @CsvSource({"true, 60", "false, 20"})
  void aPodThatCannotStartIsRefusedSoonerIfCallersHaveNoOther(boolean surge, int seconds) {
    settings = settings.withSurge(surge);
    pods.put("new", BAD_IMAGE);
    stepAt(0);
    stepAt(seconds - 1);
    assertThat(rollout.refused()).isNull();

    assertThat(stepAt(seconds)).containsEntry("new", 0).containsEntry("old", 1);
    assertThat(rollout.message()).contains("is refused", "no such image");
  }

  @Test
  void otherSettingsGiveARefusedTemplateAnotherChance() {
    stepAt(0);
    stepAt(600);
    assertThat(rollout.message()).contains("set rollout.surge to false");
    assertThat(stepAt(601)).doesNotContainKey("new");

    settings = settings.withSurge(false);
    assertThat(stepAt(602)).as("the stable pod goes first").isEqualTo(Map.of("old", 0, "new", 0));
    pods.remove("old");
    assertThat(stepAt(603)).isEqualTo(Map.of("old", 0, "new", 1));
  }

  @Test
  void aTemplateThatNeverHadAReadyPodIsReplacedAtOnceAndItsSuccessorMustProveItself() {
    rollout = Rollout.proving("old", 0);
    pods.put("old", BAD_IMAGE);

    assertThat(stepAt(5)).isEqualTo(Map.of("old", 0, "new", 1));
    assertThat(RolloutMachine.needsProof(rollout, 604)).isTrue();
    assertThat(RolloutMachine.needsProof(rollout, 605)).isFalse();
    pods.put("new", READY);
    stepAt(6);
    assertThat(rollout).isEqualTo(Rollout.steady("new"));
  }

  @Test
  void aCandidateGetsNoPodWhileAGatewayWouldGiveItAFullShare() {
    splittable = false;
    stepAt(0);
    assertThat(stepAt(299)).containsEntry("new", 0);
    assertThat(rollout.message()).contains("a gateway of an earlier release");

    splittable = true;
    assertThat(stepAt(299.5)).containsEntry("new", 1);
  }

  @ParameterizedTest
  @CsvSource({"GUARDED, 1", "MANUAL, 0"})
  void onlyManualWaitsForEverForTheGateways(Strategy strategy, int count) {
    settings = RolloutSettings.of(strategy);
    splittable = false;
    stepAt(0);

    assertThat(stepAt(300)).containsEntry("new", count).containsEntry("old", 1);
  }

  @Test
  void timeInWhichNoOperatorWatchedPromotesNothing() {
    pods.put("new", READY);
    stepAt(0);
    watched = 1;
    stepAt(1000);
    assertThat(rollout.phase()).isInstanceOf(Rollout.Testing.class);

    watched = 30;
    stepAt(1029);
    assertThat(rollout.phase()).isInstanceOf(Rollout.Promoting.class);
  }
}
