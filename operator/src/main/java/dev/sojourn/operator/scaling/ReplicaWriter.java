package dev.sojourn.operator.scaling;

import io.fabric8.kubernetes.client.KubernetesClientException;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.IntPredicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The queue of all writes that change how many pods serve. A function has at most one under way,
 * which bounds the executors' queues; one that is dropped or fails is ordered again after the next
 * round.
 */
public final class ReplicaWriter {
  private static final Logger LOG = LoggerFactory.getLogger(ReplicaWriter.class);

  private final Set<String> underWay = ConcurrentHashMap.newKeySet();
  private final Map<String, Wake> wakes = new ConcurrentHashMap<>();
  private final Executor routine;
  private final Executor urgent;
  private final MeterRegistry meters;

  private record Wake(int replicas, IntPredicate raise, Timer.Sample heard) {}

  /** Wakes go to {@code urgent}, so that they never queue behind routine scaling. */
  public ReplicaWriter(Executor routine, Executor urgent, MeterRegistry meters) {
    this.routine = routine;
    this.urgent = urgent;
    this.meters = meters;
  }

  /**
   * Unlike a routine order it is never dropped: it follows the write that is under way.
   *
   * @param raise takes the count, and tells whether it was still needed
   */
  void wake(String key, int replicas, IntPredicate raise) {
    wakes.merge(
        key,
        new Wake(replicas, raise, Timer.start(meters)),
        (earlier, later) -> later.replicas() > earlier.replicas() ? later : earlier);
    submitWake(key);
  }

  private void submitWake(String key) {
    submit(
        urgent,
        key,
        () -> {
          Wake wake = wakes.remove(key);
          if (wake != null && wake.raise().test(wake.replicas())) {
            wake.heard().stop(meters.timer("sojourn.operator.wake"));
          }
        });
  }

  void order(String key, Runnable write) {
    submit(routine, key, write);
  }

  boolean writing(String key) {
    return underWay.contains(key);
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
