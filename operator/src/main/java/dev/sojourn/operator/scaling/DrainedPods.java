package dev.sojourn.operator.scaling;

import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.PodState;
import dev.sojourn.operator.objects.FunctionDeployment;
import dev.sojourn.operator.reports.Round;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ends the shutdown sleep of terminating pods that hold no request at any gateway, so that they do
 * not take up room for a whole timeout. Without the operator they merely sleep it out. One thread
 * calls it.
 */
public final class DrainedPods {
  private static final Logger LOG = LoggerFactory.getLogger(DrainedPods.class);

  private final Api api;
  private final Cache<Pod> pods;
  private final Executor writes;
  private final Set<String> released = ConcurrentHashMap.newKeySet();
  private Set<String> seenTerminating = Set.of();

  public DrainedPods(Api api, Cache<Pod> pods, Executor writes) {
    this.api = api;
    this.pods = pods;
    this.writes = writes;
  }

  /** A pod must have been terminating since before the round, or its reports may predate that. */
  public void release(Round round) {
    Set<String> terminating = new HashSet<>();
    for (Pod pod : pods.all()) {
      if (PodState.terminating(pod)
          && pod.getMetadata()
              .getAnnotations()
              .containsKey(FunctionDeployment.SHUTDOWN_ANNOTATION)) {
        String uid = pod.getMetadata().getUid();
        terminating.add(uid);
        if (round.complete()
            && seenTerminating.contains(uid)
            && empty(pod, round)
            && released.add(uid)) {
          writes.execute(() -> shorten(pod));
        }
      }
    }
    seenTerminating = terminating;
    released.retainAll(terminating);
  }

  private static boolean empty(Pod pod, Round round) {
    return round.of(Cache.functionKey(pod)).pods().stream()
        .filter(load -> load.name().equals(pod.getMetadata().getName()))
        .allMatch(load -> load.draining() && load.inFlight() == 0);
  }

  private void shorten(Pod pod) {
    try {
      api.delete(pod, 1);
    } catch (KubernetesClientException e) {
      LOG.warn("Could not end the drained pod {}: {}", Cache.key(pod), e.getMessage());
    }
  }
}
