package dev.sojourn.operator.scaling;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.Names;
import dev.sojourn.dispatch.PodLoad;
import dev.sojourn.operator.cluster.FakeCluster;
import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.operator.objects.FunctionDeployment;
import dev.sojourn.operator.reports.Round;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DrainedPodsTest {
  private final FakeCluster cluster = new FakeCluster();
  private final DrainedPods drained = new DrainedPods(cluster, cluster.view.pods(), Runnable::run);

  @BeforeEach
  void aPodIsTerminating() {
    Pod pod =
        Samples.terminating(Samples.readyPod("a", Map.of(Names.FUNCTION_LABEL, "app"), "10.0.0.1"));
    pod.getMetadata().getAnnotations().put(FunctionDeployment.SHUTDOWN_ANNOTATION, "30");
    cluster.put(pod);
  }

  private void rounds(int count, boolean complete, PodLoad pod) {
    for (int i = 0; i < count; i++) {
      drained.release(new Round(0, 1, complete, Map.of("shop/app", Samples.load(1, 1, 1, 0, pod))));
    }
  }

  @Test
  void endsAnEmptyPodOnceAndNotOnTheFirstRound() {
    rounds(1, true, new PodLoad("a", 0, 1, true));
    assertThat(cluster.writes).isEmpty();

    rounds(5, true, new PodLoad("a", 0, 1, true));
    assertThat(cluster.writes).containsExactly("delete Pod shop/a");
  }

  @Test
  void leavesAPodThatMayHoldOrGetARequest() {
    rounds(5, true, new PodLoad("a", 1, 0, true));
    rounds(5, true, new PodLoad("a", 0, 1, false));
    rounds(5, false, new PodLoad("a", 0, 1, true));

    assertThat(cluster.writes).isEmpty();
  }
}
