package dev.sojourn.autoscaler.control;

import dev.sojourn.autoscaler.control.ScaleTarget.Replica;
import dev.sojourn.reports.PodHealth;
import dev.sojourn.reports.PodLoad;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The pods that the autoscaler wants replaced. It names each once, but a host may be paused or be
 * refused, so a pod stays here until it has gone or recovered. That bounds the queue by the pods.
 */
final class ReplacementQueue {
  /** Seconds between two attempts, so that pods that were held back do not all go at once. */
  private static final double SPACING = 5;

  /** Seconds until a pod is tried again. It doubles, as each refusal is told to the user. */
  private static final double FIRST_BACKOFF = 10;

  private static final double MAX_BACKOFF = 300;

  private final Map<String, Retry> pending = new LinkedHashMap<>();
  private double lastAttempt = Double.NEGATIVE_INFINITY;

  private record Retry(double notBefore, double backoff) {}

  void add(String pod, double now) {
    pending.putIfAbsent(pod, new Retry(now, FIRST_BACKOFF));
  }

  /** Forgets the pods that have gone, and those that the gateways report as healthy again. */
  void prune(ScaleTarget target, List<PodLoad> loads) {
    if (!pending.isEmpty()) {
      pending.keySet().retainAll(target.replicas().stream().map(Replica::name).toList());
      loads.stream()
          .filter(load -> load.health().fault() == null)
          .forEach(load -> pending.remove(load.name()));
    }
  }

  /** The replacement to attempt now, if any is due. */
  Optional<Replacement> poll(List<PodLoad> loads, double now) {
    if (now - lastAttempt < SPACING) {
      return Optional.empty();
    }
    for (Map.Entry<String, Retry> pod : pending.entrySet()) {
      Retry retry = pod.getValue();
      if (retry.notBefore() <= now) {
        pod.setValue(new Retry(now + retry.backoff(), Math.min(MAX_BACKOFF, 2 * retry.backoff())));
        lastAttempt = now;
        return Optional.of(new Replacement(pod.getKey(), health(pod.getKey(), loads)));
      }
    }
    return Optional.empty();
  }

  private static PodHealth health(String pod, List<PodLoad> loads) {
    return loads.stream()
        .filter(load -> load.name().equals(pod))
        .map(PodLoad::health)
        .findFirst()
        .orElse(PodHealth.HEALTHY);
  }
}
