package dev.sojourn.gateway.routing;

import dev.sojourn.dispatch.Dispatcher;
import java.net.InetSocketAddress;
import java.util.List;

/**
 * One pod of a function, or one local process.
 *
 * @param address an IP address and the serving port
 * @param http2 whether every request is sent in HTTP/2; gRPC calls are in any case
 * @param probes what a {@link State#STARTING} pod must pass; with none, it waits to be called ready
 * @param revision of the template that it runs; empty if that is not known
 */
public record PodEndpoint(
    String name,
    InetSocketAddress address,
    boolean http2,
    State state,
    List<Probe> probes,
    String zone,
    String revision) {

  /** Whether a pod gets requests. */
  public enum State {
    /** Gets them while it passes its probes. */
    STARTING,
    READY,
    /** Gets no new ones, and finishes those that it has. */
    DRAINING
  }

  public PodEndpoint {
    probes = List.copyOf(probes);
  }

  /** A pod whose zone and revision are not known. */
  public PodEndpoint(
      String name, InetSocketAddress address, boolean http2, State state, List<Probe> probes) {
    this(name, address, http2, state, probes, Dispatcher.NO_ZONE, "");
  }

  /** An HTTP/1.1 pod which, while it is starting, is used as soon as its port is open. */
  public static PodEndpoint of(String name, InetSocketAddress address, State state) {
    return new PodEndpoint(name, address, false, state, List.of(new Probe.Tcp(address.getPort())));
  }
}
