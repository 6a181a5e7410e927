package dev.sojourn.operator.scaling;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.Names;
import dev.sojourn.operator.cluster.FakeCluster;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import java.util.List;
import org.junit.jupiter.api.Test;

class SchedulerFallbackTest {
  private final FakeCluster cluster = new FakeCluster();
  private final SchedulerFallback fallback =
      new SchedulerFallback(cluster, cluster.view.pods(), "sojourn", Runnable::run);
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
  void leavesPodsThatFitNoNodeOrHaveAnotherScheduler() {
    cluster.put(pending("a", "mine"));
    cluster.put(
        pending("b", "sojourn")
            .edit()
            .editStatus()
            .addNewCondition()
            .withType("PodScheduled")
            .withStatus("False")
            .endCondition()
            .endStatus()
            .build());

    assertThat(twinsAfter(100)).isEmpty();
  }
}
