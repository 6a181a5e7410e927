package dev.sojourn.operator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.SpotAdvice;
import org.junit.jupiter.api.Test;

class SpotJobsTest {
  private static final String COMPLETE =
      "succeeded: 10, conditions: [{type: Complete, status: 'True', lastTransitionTime: '1970-01-01T00:01:40Z'}]";

  private final CapacityRig rig = new CapacityRig();

  private String state(String name) {
    return rig.spotStatus(name).conditions().get(0).getReason();
  }

  private void runLow() {
    rig.spot("low", "tasks: 10, workers: 6, bid: 0.2");
    rig.run(2);
    rig.jobStatus("low", "active: 4");
  }

  @Test
  void aJobRunsOnThePartOfItsWorkersThatFits() {
    runLow();

    assertThat(rig.workers("low")).containsExactly(4);
    assertThat(rig.job("low").getSpec().getTemplate().getSpec().getPriorityClassName())
        .isEqualTo("spot");
  }

  @Test
  void aHigherBidTakesTheRoomOnceTheLowerHasLeftIt() {
    runLow();
    rig.spot("high", "tasks: 10, workers: 3, bid: 0.8");
    rig.run(3);
    assertThat(rig.workers("high", "low")).containsExactly(0, 1);

    rig.jobStatus("low", "active: 1, terminating: 1");
    rig.run(1);
    assertThat(rig.workers("high", "low")).containsExactly(2, 1);
  }

  @Test
  void aFunctionTakesItsCapacityBackAtOnce() {
    runLow();
    rig.function("app", "scaling: {maxReplicas: 20}");
    rig.run(1);
    rig.order("app", 16);
    rig.run(1);

    assertThat(rig.workers("low")).containsExactly(0);
    assertThat(state("low")).isEqualTo("Waiting");
  }

  @Test
  void theLastTasksHoldNoMoreRoomThanTheyNeed() {
    runLow();
    rig.spot("lower", "tasks: 10, workers: 6, bid: 0.1");
    rig.jobStatus("low", "active: 1, succeeded: 6, failedIndexes: '0,4-5'");
    rig.run(2);

    assertThat(rig.workers("low", "lower")).containsExactly(1, 3);
  }

  @Test
  void aFinishedJobIsLearnedFromOnceAcrossARestart() {
    runLow();
    rig.run(29);
    rig.jobStatus("low", COMPLETE);
    rig.run(11);
    SpotAdvice before = rig.status().spot();
    rig.restart();
    rig.run(11);

    assertThat(state("low")).isEqualTo("Complete");
    assertThat(rig.status().spot()).isEqualTo(before);
    assertThat(rig.spotStatus("low").delaySeconds()).isEqualTo(10);
    assertThat(rig.status().spot().history()).containsExactly(new SpotAdvice.Sample(0.2, 98, 88));
    assertThat(rig.status().spot().slowdowns())
        .hasSize(11)
        .last()
        .isEqualTo(new SpotAdvice.Quote(1, 1));
  }

  @Test
  void aWantedSlowdownBecomesABid() {
    rig.spot("wish", "tasks: 1, targetSlowdown: 1.5");
    rig.run(2);

    assertThat(rig.spotStatus("wish").bid()).isEqualTo(0.488);
    assertThat(rig.spotStatus("wish").expectedSlowdown()).isEqualTo(1.5);
  }

  @Test
  void aRefusedTemplateStallsWithTheServersMessage() {
    rig.cluster.fail("Job", 422, "image: Required value");
    rig.spot("bad", "tasks: 1, bid: 1");
    rig.run(2);

    assertThat(state("bad")).isEqualTo("JobRefused");
    assertThat(rig.spotStatus("bad").conditions().get(0).getMessage()).contains("image");
  }

  @Test
  void aSpoiltJobHoldsUpNeitherOtherJobsNorAdmission() {
    runLow();
    rig.cluster.put(rig.job("low").edit().editSpec().withCompletions(null).endSpec().build());
    rig.spot("other", "tasks: 1, bid: 0.5");
    rig.function("app", "scaling: {maxReplicas: 1}");
    rig.run(2);

    assertThat(rig.workers("other")).containsExactly(1);
    assertThat(rig.members()).containsExactly("app");
  }

  @Test
  void withoutItsPoolAJobHoldsNoWorkers() {
    runLow();
    rig.cluster.remove(rig.cluster.view.pools().get("shared").orElseThrow());
    rig.run(1);

    assertThat(rig.workers("low")).containsExactly(0);
    assertThat(state("low")).isEqualTo("PoolNotFound");
  }

  @Test
  void aWorkerMayTakeAtMostThirtySecondsToStop() {
    rig.spot("slow", "tasks: 1, bid: 0.2", "terminationGracePeriodSeconds: 31, ");
    rig.run(2);
    assertThat(state("slow")).isEqualTo("InvalidTemplate");
    assertThat(rig.cluster.poolView.jobs().all()).isEmpty();

    rig.spot("slow", "tasks: 1, bid: 0.2", "terminationGracePeriodSeconds: 30, ");
    rig.run(2);
    assertThat(rig.job("slow").getSpec().getTemplate().getSpec().getTerminationGracePeriodSeconds())
        .isEqualTo(30);
  }
}
