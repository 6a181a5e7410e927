package dev.sojourn.operator.scaling;

import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.cluster.PodState;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one writer of replica counts. A function has at most one write under way, which bounds the
 * executors' queues; one that is dropped or fails is ordered again after the next round.
 */
public final class ReplicaWriter {
  private static final Logger LOG = LoggerFactory.getLogger(ReplicaWriter.class);

  private final Set<String> underWay = ConcurrentHashMap.newKeySet();
  private final Map<String, Wake> wakes = new ConcurrentHashMap<>();
  private final Api api;
  private final ClusterView view;
  private final Executor routine;
  private final Executor urgent;
  private final MeterRegistry meters;

  private record Wake(Deployment deployment, int replicas, Timer.Sample heard) {}

  /** Wakes go to {@code urgent}, so that they never queue behind routine scaling. */
  public ReplicaWriter(
      Api api, ClusterView view, Executor routine, Executor urgent, MeterRegistry meters) {
    this.api = api;
    this.view = view;
    this.routine = routine;
    this.urgent = urgent;
    this.meters = meters;
  }

  /** Unlike a routine order it is never dropped: it follows the write that is under way. */
  void wake(String key, Deployment deployment, int replicas) {
    wakes.merge(
        key,
        new Wake(deployment, replicas, Timer.start(meters)),
        (earlier, later) -> later.replicas() > earlier.replicas() ? later : earlier);
    submitWake(key);
  }

  private void submitWake(String key) {
    submit(
        urgent,
        key,
        () -> {
          Wake wake = wakes.remove(key);
          if (wake != null
              && wake.replicas()
                  > view.deployments()
                      .get(Cache.key(wake.deployment()))
                      .orElse(wake.deployment())
                      .getSpec()
                      .getReplicas()) {
            write(wake.deployment(), wake.replicas());
            wake.heard().stop(meters.timer("sojourn.operator.wake"));
          }
        });
  }

  void order(String key, Deployment deployment, int replicas, List<String> removalOrder) {
    submit(
        routine,
        key,
        () -> {
          if (replicas > 0 && replicas < deployment.getSpec().getReplicas()) {
            DeletionCosts.changes(view.pods().ofFunction(key), removalOrder, replicas)
                .forEach(this::mark);
          }
          write(deployment, replicas);
        });
  }

  boolean writing(String key) {
    return underWay.contains(key);
  }

  private void mark(DeletionCosts.Change change) {
    view.pods()
        .written(
            api.merge(
                change.pod(),
                Map.of(
                    "metadata",
                    Map.of("annotations", Map.of(PodState.DELETION_COST, change.cost())))));
  }

  private void write(Deployment deployment, int replicas) {
    view.deployments().written(api.merge(deployment, Map.of("spec", Map.of("replicas", replicas))));
  }

  private void submit(Executor executor, String key, Runnable write) {
    if (underWay.add(key)) {
      executor.execute(
          () -> {
            try {
              write.run();
            } catch (KubernetesClientException e) {
              LOG.warn("Could not scale {}: {}", key, e.getMessage());
            } finally {
              underWay.remove(key);
            }
            if (wakes.containsKey(key)) {
              submitWake(key);
            }
          });
    }
  }
}
