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
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks the Eviction API whether a disruption budget lets an outlier go, and tells of each attempt
 * in an Event. The control loop asks again while the pod serves.
 */
final class Replacements {
  private static final Logger LOG = LoggerFactory.getLogger(Replacements.class);

  private final Map<String, Counter> replaced = new ConcurrentHashMap<>();
  private final Api api;
  private final MeterRegistry meters;
  private final InstantSource clock;

  Replacements(Api api, MeterRegistry meters, InstantSource clock) {
    this.api = api;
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

  /** Runs {@code drain} if the pod may go. It blocks. */
  void attempt(FunctionService function, Pod pod, Replacement replacement, Runnable drain) {
    String which = "pod " + replacement.pod() + ", as " + replacement.reason() + ".";
    try {
      api.checkEviction(pod);
    } catch (KubernetesClientException e) {
      // A conflict means that the name now belongs to another pod.
      if (e.getCode() != HttpURLConnection.HTTP_NOT_FOUND
          && e.getCode() != HttpURLConnection.HTTP_CONFLICT) {
        tell(function, "EvictionRefused", "Will try again to evict " + which + " " + refusal(e));
      }
      return;
    }
    drain.run();
    Counter counter = replaced.get(Cache.key(function));
    if (counter != null) {
      counter.increment();
    }
    tell(function, "PodReplaced", "Replaced " + which);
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
