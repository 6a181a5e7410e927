package dev.sojourn.cli.run;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.autoscaler.control.PodLimits;
import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.crds.FunctionServiceSpec;
import dev.sojourn.crds.Route;
import dev.sojourn.crds.ServingPort;
import dev.sojourn.gateway.routing.Gateway;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletionException;

/** One function's route in the local gateway, on a port of the loopback address. */
final class LocalRoute {
  private final Gateway gateway;
  private final String key;
  private final FunctionServiceSpec spec;
  private final InetSocketAddress address;
  private Route route;
  private int port;

  /** The port opens with the first {@link #limit}. 0 takes any that is free. */
  LocalRoute(Gateway gateway, String key, FunctionServiceSpec spec, int port) {
    this.gateway = gateway;
    this.key = key;
    this.spec = spec;
    address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    route = Route.of(spec);
  }

  Route current() {
    return route;
  }

  String url() {
    return "http://127.0.0.1:" + port;
  }

  void limit(PodLimits limits) {
    route =
        Route.of(
            spec,
            ServingPort.of(spec.podTemplate().getSpec()),
            limits.concurrency(),
            limits.streamSlots());
    try {
      port = gateway.serve(key, route, address).join();
    } catch (CompletionException e) {
      throw new BadInputException(
          requireNonNullElse(e.getCause(), e).getMessage() + "; choose another port with --port",
          e);
    }
  }
}
