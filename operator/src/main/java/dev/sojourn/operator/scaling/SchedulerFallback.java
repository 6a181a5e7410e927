package dev.sojourn.operator.scaling;

import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.PodState;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends pods to the default scheduler when none of ours answers. A pod's scheduler cannot be
 * changed, and changing the template would replace healthy pods. So each waiting pod gets a twin
 * for the default scheduler, and its ReplicaSet then removes the original as surplus. One thread
 * calls {@link #check}.
 */
public final class SchedulerFallback {
  /** Seconds, enough for a standby scheduler to take over the lease. */
  static final double PATIENCE = 20;

  /** Seconds, once our schedulers have been found silent and until one answers again. */
  static final double SHORT_PATIENCE = 2;

  private static final Logger LOG = LoggerFactory.getLogger(SchedulerFallback.class);

  private final Api api;
  private final Cache<Pod> pods;
  private final String scheduler;
  private final SchedulerLease lease;
  private final Executor writes;
  private Map<String, Double> waitingSince = Map.of();
  private volatile boolean silent;

  public SchedulerFallback(
      Api api, Cache<Pod> pods, String namespace, String scheduler, Executor writes) {
    this.api = api;
    this.pods = pods;
    this.scheduler = scheduler;
    this.lease = new SchedulerLease(api, namespace, scheduler);
    this.writes = writes;
  }

  public void check(double now) {
    List<Pod> unbound = pods.all().stream().filter(pod -> isOurs(pod) && needsANode(pod)).toList();
    // A scheduler says only once that no node fits, so such a pod waits while the lease is renewed.
    boolean leaseUntouched =
        unbound.stream().anyMatch(SchedulerFallback::answeredOnce) && lease.isUntouched();
    Map<String, Double> waiting = new HashMap<>();
    for (Pod pod : unbound) {
      if (leaseUntouched || !answeredOnce(pod)) {
        double since = waitingSince.getOrDefault(pod.getMetadata().getUid(), now);
        if (now - since >= (silent && !answeredOnce(pod) ? SHORT_PATIENCE : PATIENCE)) {
          silent = true;
          // Should the original outlive its twin, it is tried again much later.
          since = now + PATIENCE;
          writes.execute(() -> replace(pod));
        }
        waiting.put(pod.getMetadata().getUid(), since);
      }
    }
    waitingSince = waiting;
  }

  /** Takes each change of a pod. One that is bound but not yet started shows a live scheduler. */
  public void notice(Pod pod) {
    if (isOurs(pod)
        && pod.getSpec().getNodeName() != null
        && pod.getStatus().getStartTime() == null) {
      silent = false;
    }
  }

  private boolean isOurs(Pod pod) {
    return scheduler.equals(pod.getSpec().getSchedulerName())
        && !pod.getMetadata().getOwnerReferences().isEmpty();
  }

  private static boolean needsANode(Pod pod) {
    return pod.getSpec().getNodeName() == null
        && pod.getSpec().getSchedulingGates().isEmpty()
        && !PodState.terminating(pod);
  }

  /** No node fitted it, or it was gated. */
  private static boolean answeredOnce(Pod pod) {
    return PodState.condition(pod, "PodScheduled").isPresent();
  }

  private void replace(Pod pod) {
    ObjectMeta original = pod.getMetadata();
    try {
      api.create(
          new PodBuilder()
              .withNewMetadata()
              .withNamespace(original.getNamespace())
              .withGenerateName(original.getGenerateName())
              .withLabels(original.getLabels())
              .withAnnotations(original.getAnnotations())
              // Of two pods without a node, the ReplicaSet would otherwise remove the newer.
              .addToAnnotations(PodState.DELETION_COST, "1")
              .withOwnerReferences(
                  original.getOwnerReferences().stream()
                      .map(owner -> owner.edit().withBlockOwnerDeletion(null).build())
                      .toList())
              .endMetadata()
              .withNewSpecLike(pod.getSpec())
              .withSchedulerName("default-scheduler")
              .endSpec()
              .build());
      LOG.warn(
          "No scheduler named {} answered for {}; the default one places its twin",
          scheduler,
          Cache.key(pod));
    } catch (KubernetesClientException e) {
      LOG.warn("Could not hand {} to the default scheduler: {}", Cache.key(pod), e.getMessage());
    }
  }
}
