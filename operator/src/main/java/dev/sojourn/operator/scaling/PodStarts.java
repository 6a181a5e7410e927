package dev.sojourn.operator.scaling;

import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.PodState;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleSupplier;
import java.util.function.ObjDoubleConsumer;

/**
 * Times pods from their creation until they are ready. It uses the moments at which the watch
 * brings the news, as a pod's own timestamps are whole seconds on other machines' clocks.
 */
public final class PodStarts implements Cache.Listener<Pod> {
  private final Map<String, Double> createdAt = new ConcurrentHashMap<>();
  private final DoubleSupplier clock;
  private final ObjDoubleConsumer<Pod> onStart;

  /** {@code onStart} takes the pod and the seconds. */
  public PodStarts(DoubleSupplier clock, ObjDoubleConsumer<Pod> onStart) {
    this.clock = clock;
    this.onStart = onStart;
  }

  @Override
  public void changed(Pod pod, boolean deleted) {
    String uid = pod.getMetadata().getUid();
    if (deleted) {
      createdAt.remove(uid);
    } else if (PodState.serving(pod)) {
      Double created = createdAt.remove(uid);
      if (created != null) {
        onStart.accept(pod, clock.getAsDouble() - created);
      }
    } else if (pod.getStatus() == null || pod.getStatus().getStartTime() == null) {
      createdAt.putIfAbsent(uid, clock.getAsDouble());
    }
  }
}
