package dev.sojourn.operator.scaling;

import io.fabric8.kubernetes.client.KubernetesClientException;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The queue of all writes that change how many pods serve. A revision has at most one under way,
 * which bounds the executors' queues; one that is dropped or fails is ordered again after the next
 * round. A function's writes run one at a time.
 */
public final class ReplicaWriter {
  private static final Logger LOG = LoggerFactory.getLogger(ReplicaWriter.class);

  private final Set<Slot> underWay = ConcurrentHashMap.newKeySet();
  private final Map<Slot, Wake> wakes = new ConcurrentHashMap<>();
  private final Map<String, Object> locks = new ConcurrentHashMap<>();
  private final Executor routine;
  private final Executor urgent;
  private final MeterRegistry meters;

  private record Slot(String function, String revision) {}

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
  void wake(String key, String revision, int replicas, IntPredicate raise) {
    var slot = new Slot(key, revision);
    wakes.merge(
        slot,
        new Wake(replicas, raise, Timer.start(meters)),
        (earlier, later) -> later.replicas() > earlier.replicas() ? later : earlier);
    submitWake(slot);
  }

  void order(String key, String revision, Runnable write) {
    submit(routine, new Slot(key, revision), write);
  }

  /** Runs other writes to a function's objects, on this thread, while no count is written. */
  <T> T exclusively(String key, Supplier<T> writes) {
    synchronized (lock(key)) {
      return writes.get();
    }
  }

  boolean writing(String key) {
    return underWay.stream().anyMatch(slot -> slot.function().equals(key));
  }

  boolean writing(String key, String revision) {
    return underWay.contains(new Slot(key, revision));
  }

  void forget(String key) {
    locks.remove(key);
  }

  private void submitWake(Slot slot) {
    submit(
        urgent,
        slot,
        () -> {
          Wake wake = wakes.remove(slot);
          if (wake != null && wake.raise().test(wake.replicas())) {
            wake.heard().stop(meters.timer("sojourn.operator.wake"));
          }
        });
  }

  private void submit(Executor executor, Slot slot, Runnable write) {
    if (underWay.add(slot)) {
      Object lock = lock(slot.function());
      executor.execute(
          () -> {
            try {
              synchronized (lock) {
                write.run();
              }
            } catch (KubernetesClientException e) {
              LOG.warn("Could not scale {}: {}", slot.function(), e.getMessage());
            } finally {
              underWay.remove(slot);
            }
            if (wakes.containsKey(slot)) {
              submitWake(slot);
            }
          });
    }
  }

  private Object lock(String key) {
    return locks.computeIfAbsent(key, absent -> new Object());
  }
}
