package dev.sojourn.operator.scaling;

import dev.sojourn.autoscaler.control.Replacement;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.objects.FunctionEvent;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Status;
import io.fabric8.kubernetes.api.model.StatusCause;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.HttpURLConnection;
import java.time.InstantSource;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Replaces pods through the Eviction API, which respects disruption budgets, and tells of each
 * attempt in an Event. A function has at most one under way, which bounds the executor's queue. The
 * control loop asks again while the pod is there.
 */
public final class Evictions {
  private static final Logger LOG = LoggerFactory.getLogger(Evictions.class);

  private final Set<String> underWay = ConcurrentHashMap.newKeySet();
  private final Map<String, Counter> replaced = new ConcurrentHashMap<>();
  private final Api api;
  private final Executor executor;
  private final MeterRegistry meters;
  private final InstantSource clock;

  public Evictions(Api api, Executor executor, MeterRegistry meters, InstantSource clock) {
    this.api = api;
    this.executor = executor;
    this.meters = meters;
    this.clock = clock;
  }

  /** Starts the function's counter at 0, as Prometheus sees no increase in a first sample. */
  void track(FunctionService function) {
    replaced.put(
        Cache.key(function),
        meters.counter(
            "sojourn.function.replaced.pods",
            "namespace",
            function.getMetadata().getNamespace(),
            "function",
            function.getMetadata().getName()));
  }

  void forget(String key) {
    Counter counter = replaced.remove(key);
    if (counter != null) {
      meters.remove(counter);
    }
  }

  boolean underWay(String key) {
    return underWay.contains(key);
  }

  void submit(FunctionService function, Pod pod, Replacement replacement) {
    String key = Cache.key(function);
    if (underWay.add(key)) {
      executor.execute(
          () -> {
            try {
              evict(function, pod, replacement);
            } finally {
              underWay.remove(key);
            }
          });
    }
  }

  private void evict(FunctionService function, Pod pod, Replacement replacement) {
    String which = "pod " + replacement.pod() + ", as " + replacement.reason() + ".";
    try {
      api.evict(pod);
    } catch (KubernetesClientException e) {
      // A conflict means that the name now belongs to another pod.
      if (e.getCode() != HttpURLConnection.HTTP_NOT_FOUND
          && e.getCode() != HttpURLConnection.HTTP_CONFLICT) {
        tell(function, "EvictionRefused", "Will try again to evict " + which + " " + refusal(e));
      }
      return;
    }
    Counter counter = replaced.get(Cache.key(function));
    if (counter != null) {
      counter.increment();
    }
    tell(function, "PodReplaced", "Evicted " + which);
  }

  /** The API server names the disruption budget only in the causes. */
  private static String refusal(KubernetesClientException e) {
    Status status = e.getStatus();
    if (status == null || status.getMessage() == null) {
      return String.valueOf(e.getMessage());
    }
    StringBuilder text = new StringBuilder(status.getMessage());
    if (status.getDetails() != null) {
      for (StatusCause cause : status.getDetails().getCauses()) {
        text.append(' ').append(cause.getMessage());
      }
    }
    return text.toString();
  }

  private void tell(FunctionService function, String reason, String message) {
    LOG.warn("{}: {}", Cache.key(function), message);
    try {
      api.create(FunctionEvent.of(function, "Warning", reason, message, clock.instant()));
    } catch (KubernetesClientException e) {
      LOG.warn("Could not record an Event for {}: {}", Cache.key(function), e.getMessage());
    }
  }
}
