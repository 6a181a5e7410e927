package dev.sojourn.gateway.routing;

import dev.sojourn.dispatch.pods.Pod;
import dev.sojourn.gateway.http.Transports;
import dev.sojourn.gateway.http.Upstreams;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A pod with what this gateway has found out about it. */
final class RoutedPod {
  final Upstreams upstreams;
  PodEndpoint endpoint;

  /** Null until the pod is first usable. */
  @Nullable Pod<RoutedPod> slots;

  /** See {@link OverdueSlots}. */
  int overdue;

  /** Its {@linkplain Pod#cap cap} when last looked at. */
  int cap;

  boolean probing;
  boolean passedProbes;

  /** A connection has failed, and none has succeeded since. */
  boolean unreachable;

  RoutedPod(PodEndpoint endpoint, Transports threads) {
    this.endpoint = endpoint;
    this.upstreams = new Upstreams(threads, endpoint.address(), endpoint.http2());
  }

  boolean isUsable() {
    return !unreachable
        && switch (endpoint.state()) {
          case READY -> true;
          case STARTING -> passedProbes;
          case DRAINING -> false;
        };
  }

  /** What would show that the pod is, or still is, usable. Empty if probing cannot tell. */
  List<Probe> probes() {
    return switch (endpoint.state()) {
      case READY -> unreachable ? List.of(new Probe.Tcp(endpoint.address().getPort())) : List.of();
      case STARTING -> endpoint.probes();
      case DRAINING -> List.of();
    };
  }
}
