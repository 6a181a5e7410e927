package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.objects.FunctionNetwork;
import io.fabric8.kubernetes.api.model.Service;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Gives each function a gateway port of its own. The Services are the lasting record. Any thread
 * may call it.
 */
final class GatewayPorts {
  static final int FIRST = 20_000;

  /** Linux hands out ports from 32768 to outgoing connections. */
  static final int COUNT = 32_768 - FIRST;

  /** A freed port rests until no node's proxy can still send the old function's callers to it. */
  static final Duration REST = Duration.ofMinutes(10);

  private final Map<String, Integer> byFunction = new HashMap<>();
  private final Map<Integer, Instant> takenUntil = new HashMap<>();
  private final InstantSource clock;

  /** Of two Services with one port the older keeps it, and the other is given a new one. */
  GatewayPorts(List<Service> existing, InstantSource clock) {
    this.clock = clock;
    existing.stream()
        .filter(service -> Cache.key(service).equals(Cache.functionKey(service)))
        .sorted(Comparator.comparing(service -> service.getMetadata().getCreationTimestamp()))
        .forEach(
            service ->
                FunctionNetwork.gatewayPort(service)
                    .filter(
                        port ->
                            port >= FIRST && port < FIRST + COUNT && !takenUntil.containsKey(port))
                    .ifPresent(port -> take(Cache.key(service), port)));
  }

  synchronized int of(FunctionService function) throws Obstacle {
    Integer known = byFunction.get(Cache.key(function));
    if (known != null) {
      return known;
    }
    // A new operator cannot know which ports are resting. From a random start it seldom hits one.
    int start = Math.floorMod(function.getMetadata().getUid().hashCode(), COUNT);
    Instant now = clock.instant();
    for (int i = 0; i < COUNT; i++) {
      int port = FIRST + (start + i) % COUNT;
      if (!takenUntil.getOrDefault(port, Instant.MIN).isAfter(now)) {
        take(Cache.key(function), port);
        return port;
      }
    }
    throw Obstacle.lasting(
        "NoGatewayPort", "All " + COUNT + " gateway ports are in use or resting.");
  }

  synchronized Optional<Integer> held(String key) {
    return Optional.ofNullable(byFunction.get(key));
  }

  synchronized boolean isHeld(int port) {
    return Instant.MAX.equals(takenUntil.get(port));
  }

  synchronized void release(String key) {
    Integer port = byFunction.remove(key);
    if (port != null) {
      takenUntil.put(port, clock.instant().plus(REST));
    }
  }

  private void take(String key, int port) {
    byFunction.put(key, port);
    takenUntil.put(port, Instant.MAX);
  }
}
