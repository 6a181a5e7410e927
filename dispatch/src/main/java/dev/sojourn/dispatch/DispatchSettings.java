package dev.sojourn.dispatch;

import dev.sojourn.dispatch.batch.BatchSettings;
import dev.sojourn.dispatch.limits.TokenBucket;
import dev.sojourn.dispatch.pods.PodRules;
import dev.sojourn.dispatch.pods.Split;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One function's rules. Start from {@link #defaults()} and change what differs.
 *
 * @param concurrencyLimit requests that one pod may hold; 0 for no limit
 * @param timeout seconds from arrival to the head of the answer
 * @param sloLatency seconds beyond which an answer misses the SLO
 * @param maxWaiting requests that may wait for a pod
 * @param maxWaitingBytes bytes that waiting requests may hold
 * @param perRequestMaxPods 0 unless the function scales per request
 * @param rateLimits a request must pass every one
 * @param streamSlots further slots of a pod, for streams and for requests that wait for a slow
 *     caller
 * @param classes the SLO's latency for each request class that has its own
 */
public record DispatchSettings(
    int concurrencyLimit,
    double timeout,
    double sloLatency,
    int maxWaiting,
    long maxWaitingBytes,
    @Nullable BatchSettings batching,
    int perRequestMaxPods,
    List<TokenBucket> rateLimits,
    boolean zoneAffinity,
    int streamSlots,
    Map<String, Double> classes,
    QueueOrder queueOrder,
    Split split) {

  public DispatchSettings {
    if (concurrencyLimit < 0
        || streamSlots < 0
        || maxWaiting < 0
        || maxWaitingBytes < 0
        || perRequestMaxPods < 0) {
      throw new IllegalArgumentException("concurrency, queue and pod limits must not be negative");
    }
    if (!(timeout > 0 && sloLatency > 0)) {
      throw new IllegalArgumentException("the timeout and the SLO's latency must be positive");
    }
    rateLimits = List.copyOf(rateLimits);
    classes = Map.copyOf(classes);
  }

  /** No concurrency limit, no SLO, a timeout of 30 s, and a queue of 10,000 requests or 32 MiB. */
  public static DispatchSettings defaults() {
    return new DispatchSettings(
        0,
        30,
        Double.POSITIVE_INFINITY,
        10_000,
        32L << 20,
        null,
        0,
        List.of(),
        false,
        0,
        Map.of(),
        QueueOrder.DEADLINE,
        Split.NONE);
  }

  public DispatchSettings withConcurrencyLimit(int limit) {
    return with(draft -> draft.concurrencyLimit = limit);
  }

  public DispatchSettings withTimeout(double seconds) {
    return with(draft -> draft.timeout = seconds);
  }

  public DispatchSettings withSloLatency(double seconds) {
    return with(draft -> draft.sloLatency = seconds);
  }

  public DispatchSettings withQueue(int requests, long bytes) {
    return with(
        draft -> {
          draft.maxWaiting = requests;
          draft.maxWaitingBytes = bytes;
        });
  }

  /** Merges what comes through {@link Dispatcher#arriveBatchable}, within the SLO. */
  public DispatchSettings withBatching(int maxRows, double sloQuantile) {
    return with(draft -> draft.batching = new BatchSettings(maxRows, sloQuantile));
  }

  /**
   * Fills the newest pod first, so that spare ones grow idle, and refuses a request that even this
   * many pods would have no slot for. An unset concurrency limit counts as 1.
   */
  public DispatchSettings withPerRequest(int maxPods) {
    return with(draft -> draft.perRequestMaxPods = maxPods);
  }

  public DispatchSettings withRateLimits(List<TokenBucket> buckets) {
    return with(draft -> draft.rateLimits = buckets);
  }

  /**
   * Sends a request to its own zone until that is full. Of no effect without a concurrency limit,
   * or when scaling per request.
   */
  public DispatchSettings withZoneAffinity(boolean wanted) {
    return with(draft -> draft.zoneAffinity = wanted);
  }

  public DispatchSettings withStreamSlots(int slots) {
    return with(draft -> draft.streamSlots = slots);
  }

  public DispatchSettings withClasses(Map<String, Double> sloLatencyByName) {
    return with(draft -> draft.classes = sloLatencyByName);
  }

  public DispatchSettings withQueueOrder(QueueOrder order) {
    return with(draft -> draft.queueOrder = order);
  }

  public DispatchSettings withSplit(Split changed) {
    return with(draft -> draft.split = changed);
  }

  PodRules podRules() {
    return new PodRules(slotsPerPod(), streamSlots, perRequest(), prefersZones(), split);
  }

  boolean prefersZones() {
    return zoneAffinity && concurrencyLimit > 0 && !perRequest();
  }

  boolean perRequest() {
    return perRequestMaxPods > 0;
  }

  int slotsPerPod() {
    if (concurrencyLimit > 0) {
      return concurrencyLimit;
    }
    return perRequest() ? 1 : Integer.MAX_VALUE;
  }

  private DispatchSettings with(Consumer<Draft> change) {
    Draft draft = new Draft();
    change.accept(draft);
    return draft.settings();
  }

  /** A copy that can be changed, so that each with-method names only what it sets. */
  private final class Draft {
    int concurrencyLimit = concurrencyLimit();
    double timeout = timeout();
    double sloLatency = sloLatency();
    int maxWaiting = maxWaiting();
    long maxWaitingBytes = maxWaitingBytes();
    @Nullable BatchSettings batching = batching();
    int perRequestMaxPods = perRequestMaxPods();
    List<TokenBucket> rateLimits = rateLimits();
    boolean zoneAffinity = zoneAffinity();
    int streamSlots = streamSlots();
    Map<String, Double> classes = classes();
    QueueOrder queueOrder = queueOrder();
    Split split = split();

    DispatchSettings settings() {
      return new DispatchSettings(
          concurrencyLimit,
          timeout,
          sloLatency,
          maxWaiting,
          maxWaitingBytes,
          batching,
          perRequestMaxPods,
          rateLimits,
          zoneAffinity,
          streamSlots,
          classes,
          queueOrder,
          split);
    }
  }
}
