package dev.sojourn.gateway.routing;

import dev.sojourn.dispatch.Dispatcher;
import dev.sojourn.gateway.http.Transport;
import dev.sojourn.gateway.http.Transports;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Keeps a function's dispatcher told of which pods can take requests. The queue's lock guards it,
 * and probes run on the first thread.
 */
final class PodRoster {
  /** Between probes of a pod while requests wait and no pod serves; then, while some do. */
  private static final double URGENT_PROBE_SECONDS = 0.02;

  private static final double PROBE_SECONDS = 0.1;

  private final Transport transport;
  private final Dispatcher<Call, RoutedPod> dispatcher;
  private final Transports threads;
  private final QueueLock lock;
  private final Prober prober;
  private final Map<String, RoutedPod> pods = new LinkedHashMap<>();
  private Map<String, Integer> heldElsewhere = Map.of();
  private boolean probeDue;

  PodRoster(Transports threads, QueueLock lock, Dispatcher<Call, RoutedPod> dispatcher) {
    this.threads = threads;
    this.transport = threads.first();
    this.lock = lock;
    this.dispatcher = dispatcher;
    this.prober = new Prober(transport);
  }

  void set(List<PodEndpoint> endpoints) {
    Map<String, PodEndpoint> byName = new HashMap<>();
    endpoints.forEach(endpoint -> byName.put(endpoint.name(), endpoint));
    for (RoutedPod pod : List.copyOf(pods.values())) {
      PodEndpoint latest = byName.get(pod.endpoint.name());
      if (latest == null || !latest.address().equals(pod.endpoint.address())) {
        remove(pod);
      }
    }
    for (PodEndpoint endpoint : endpoints) {
      RoutedPod pod =
          pods.computeIfAbsent(endpoint.name(), name -> new RoutedPod(endpoint, threads));
      pod.passedProbes &= endpoint.state() == PodEndpoint.State.STARTING;
      if (pod.endpoint.state() == PodEndpoint.State.DRAINING
          && endpoint.state() != PodEndpoint.State.DRAINING) {
        lock.afterwards(transport, pod.upstreams::reinstate);
      }
      pod.endpoint = endpoint;
      update(pod);
    }
    probeWhileRequestsWait();
  }

  private void remove(RoutedPod pod) {
    pods.remove(pod.endpoint.name());
    lock.afterwards(transport, pod.upstreams::retire);
    if (pod.slots != null) {
      dispatcher.removePod(pod.slots);
    }
  }

  private void update(RoutedPod pod) {
    String name = pod.endpoint.name();
    if (!pod.equals(pods.get(name))) {
      return;
    }
    if (pod.slots == null) {
      if (pod.isUsable()) {
        pod.slots =
            dispatcher.addPod(
                name,
                pod,
                pod.endpoint.zone(),
                pod.endpoint.revision(),
                heldElsewhere.getOrDefault(name, 0),
                lock.now());
      }
    } else if (!pod.isUsable()) {
      dispatcher.drainPod(pod.slots);
    } else if (pod.slots.draining()) {
      dispatcher.resumePod(pod.slots, lock.now());
    }
    if (pod.endpoint.state() == PodEndpoint.State.DRAINING) {
      // An open connection keeps some servers from stopping.
      lock.afterwards(transport, pod.upstreams::retire);
    }
  }

  /** Passes the pod over until a probe gets through to it. */
  void unreachable(RoutedPod pod) {
    pod.unreachable = true;
    update(pod);
  }

  void setHeldElsewhere(Map<String, Integer> held) {
    if (!held.equals(heldElsewhere)) {
      heldElsewhere = held;
      pods.values().forEach(this::recount);
    }
  }

  /** Tells the dispatcher of the pod's slots that it does not hold itself. */
  void recount(RoutedPod pod) {
    if (pod.slots != null) {
      int slots = heldElsewhere.getOrDefault(pod.endpoint.name(), 0);
      dispatcher.holdElsewhere(pod.slots, slots, pod.overdue, lock.now());
    }
  }

  /** Lets go of idle connections to the pods of which this gateway has just lost slots. */
  void makeRoomForOthers() {
    for (RoutedPod pod : pods.values()) {
      int before = pod.cap;
      pod.cap = pod.slots == null ? 0 : pod.slots.cap();
      // Only a pod with a limit can run out of workers.
      if (pod.cap < before && dispatcher.slotsPerPod() < Integer.MAX_VALUE) {
        lock.afterwards(transport, pod.upstreams::makeRoom);
      }
    }
  }

  Optional<RoutedPod> anyUsable() {
    return pods.values().stream().filter(RoutedPod::isUsable).findFirst();
  }

  boolean anyDraining() {
    return pods.values().stream()
        .anyMatch(pod -> pod.endpoint.state() == PodEndpoint.State.DRAINING);
  }

  Map<String, Integer> heldElsewhere() {
    return heldElsewhere;
  }

  /** Probes every pod whose readiness is this gateway's to find out, usable ones included. */
  void probeAll() {
    List.copyOf(pods.values()).forEach(this::probe);
  }

  void probeWhileRequestsWait() {
    if (probeDue || dispatcher.waiting() == 0) {
      return;
    }
    List<RoutedPod> unusable = pods.values().stream().filter(pod -> !pod.isUsable()).toList();
    probeDue = true;
    boolean urgent = !pods.isEmpty() && unusable.size() == pods.size();
    // Many starting pods share the probes that five would get.
    double wait =
        (urgent ? URGENT_PROBE_SECONDS : PROBE_SECONDS) * Math.max(1, unusable.size() / 5);
    transport.after(
        pods.isEmpty() ? URGENT_PROBE_SECONDS : wait, () -> lock.change(this::probeAgain));
    unusable.forEach(this::probe);
  }

  private void probeAgain() {
    probeDue = false;
    if (!pods.isEmpty()) {
      probeWhileRequestsWait();
    }
  }

  private void probe(RoutedPod pod) {
    List<Probe> probes = pod.probes();
    if (pod.probing || probes.isEmpty()) {
      return;
    }
    pod.probing = true;
    InetAddress host = pod.endpoint.address().getAddress();
    lock.afterwards(
        transport,
        () -> prober.run(host, probes, passed -> lock.change(() -> probed(pod, passed))));
  }

  private void probed(RoutedPod pod, boolean passed) {
    pod.probing = false;
    pod.passedProbes = passed && pod.endpoint.state() == PodEndpoint.State.STARTING;
    pod.unreachable &= !passed;
    update(pod);
  }
}
