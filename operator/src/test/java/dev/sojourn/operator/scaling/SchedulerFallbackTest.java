package dev.sojourn.operator.scaling;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.Names;
import dev.sojourn.operator.cluster.FakeCluster;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.api.model.coordination.v1.LeaseBuilder;
import java.util.List;
import org.junit.jupiter.api.Test;

class SchedulerFallbackTest {
  private final FakeCluster cluster = new FakeCluster();
  private final SchedulerFallback fallback =
      new SchedulerFallback(cluster, cluster.view.pods(), "system", "sojourn", Runnable::run);
  private double now;

  private static Pod pending(String name, String scheduler) {
    return new PodBuilder()
        .withNewMetadata()
        .withNamespace("shop")
        .withName(name)
        .withGenerateName("app-")
        .addToLabels(Names.FUNCTION_LABEL, "app")
        .addNewOwnerReference()
        .withName("app-x")
        .endOwnerReference()
        .endMetadata()
        .withNewSpec()
        .withSchedulerName(scheduler)
        .endSpec()
        .withNewStatus()
        .endStatus()
        .build();
  }

  private static Pod unschedulable(String name) {
    return pending(name, "sojourn")
        .edit()
        .editStatus()
        .addNewCondition()
        .withType("PodScheduled")
        .withStatus("False")
        .endCondition()
        .endStatus()
        .build();
  }

  private void renewTheLease() {
    cluster.put(
        new LeaseBuilder()
            .withNewMetadata()
            .withNamespace("system")
            .withName("sojourn")
            .endMetadata()
            .build());
  }

  private List<Pod> twinsAfter(double seconds) {
    for (double end = now + seconds; now <= end; now++) {
      fallback.check(now);
    }
    return cluster.view.pods().all().stream()
        .filter(pod -> pod.getSpec().getSchedulerName().equals("default-scheduler"))
        .toList();
  }

  @Test
  void anUnansweredPodGetsOneTwinInItsReplicaSet() {
    Pod original = cluster.put(pending("a", "sojourn"));

    assertThat(twinsAfter(SchedulerFallback.PATIENCE - 1)).isEmpty();
    assertThat(twinsAfter(10))
        .singleElement()
        .extracting(twin -> twin.getMetadata().getOwnerReferences())
        .isEqualTo(original.getMetadata().getOwnerReferences());
  }

  @Test
  void laterPodsWaitLessUntilOurSchedulerIsBack() {
    cluster.put(pending("a", "sojourn"));
    twinsAfter(SchedulerFallback.PATIENCE);
    cluster.put(pending("b", "sojourn"));
    assertThat(twinsAfter(SchedulerFallback.SHORT_PATIENCE)).hasSize(2);

    fallback.notice(
        pending("c", "sojourn").edit().editSpec().withNodeName("node-1").endSpec().build());
    cluster.put(pending("d", "sojourn"));
    assertThat(twinsAfter(SchedulerFallback.SHORT_PATIENCE)).hasSize(2);
  }

  @Test
  void aPodThatFitsNoNodeStaysOursOnlyWhileTheLeaseIsRenewed() {
    cluster.put(unschedulable("a"));
    while (now < 100) {
      renewTheLease();
      assertThat(twinsAfter(2)).isEmpty();
    }

    renewTheLease();
    assertThat(twinsAfter(SchedulerFallback.PATIENCE - 1)).isEmpty();
    assertThat(twinsAfter(2)).hasSize(1);
  }

  @Test
  void aLeaseThatCannotBeReadIsNotTakenForSilence() {
    cluster.put(unschedulable("a"));
    cluster.fail("Lease", 503, "away");

    assertThat(twinsAfter(100)).isEmpty();
  }

  @Test
  void leavesPodsThatAreGatedOrHaveAnotherScheduler() {
    cluster.put(pending("a", "mine"));
    cluster.put(
        unschedulable("b").edit().editSpec().addNewSchedulingGate("quota").endSpec().build());

    assertThat(twinsAfter(100)).isEmpty();
  }
}
