package dev.sojourn.gateway.cluster;

import dev.sojourn.crds.Names;
import dev.sojourn.gateway.routing.Gateway;
import dev.sojourn.gateway.routing.PodEndpoint;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the gateway of functions and their pods, straight from the API server. */
final class RouteWatch {
  private static final long REBIND_MILLIS = 1000;
  private static final Logger LOG = LoggerFactory.getLogger(RouteWatch.class);

  private final ApiServer api;
  private final Gateway gateway;
  private final GatewaySettings settings;
  private final Map<String, FunctionPort> ports = new HashMap<>();
  private final Map<String, Map<String, PodEndpoint>> pods = new HashMap<>();
  private boolean synced;

  RouteWatch(ApiServer api, Gateway gateway, GatewaySettings settings) {
    this.api = api;
    this.gateway = gateway;
    this.settings = settings;
  }

  /** Completes when the gateway has been told of all that exists. */
  Future<Void> start() {
    var lists = new ArrayList<Future<Void>>();
    for (String path : settings.watchedPaths("/api/v1", "services")) {
      lists.add(
          new Mirror<>(api, path, Names.FUNCTION_LABEL, FunctionPort::read, this::portChanged)
              .start());
    }
    for (String path : settings.watchedPaths("/api/v1", "pods")) {
      lists.add(
          new Mirror<>(api, path, Names.FUNCTION_LABEL, FunctionPod::read, this::podChanged)
              .start());
    }
    return Future.all(lists)
        .onSuccess(
            all -> {
              synced = true;
              // Of two Services that claim one port, the older gets it.
              ports.values().stream()
                  .sorted(Comparator.comparing(FunctionPort::created))
                  .forEach(port -> serve(port, true));
            })
        .mapEmpty();
  }

  private void portChanged(@Nullable FunctionPort before, @Nullable FunctionPort after) {
    if (after != null) {
      ports.put(after.function(), after);
      if (synced) {
        serve(after, true);
      }
    } else if (before != null) {
      ports.remove(before.function());
      gateway.remove(before.function());
    }
  }

  private void serve(FunctionPort port, boolean firstTry) {
    var address = new InetSocketAddress(settings.podAddress(), port.port());
    Future.fromCompletionStage(
            gateway.serve(port.function(), port.route(), address), Vertx.currentContext())
        .onFailure(
            failure -> {
              if (firstTry) {
                LOG.warn("{} waits for its port: {}", port.function(), failure.getMessage());
              }
              api.after(REBIND_MILLIS, () -> serveAgain(port));
            });
    givePods(port.function());
  }

  private void serveAgain(FunctionPort port) {
    if (port.equals(ports.get(port.function()))) {
      serve(port, false);
    }
  }

  private void podChanged(@Nullable FunctionPod before, @Nullable FunctionPod after) {
    if (before != null) {
      pods.computeIfPresent(
          before.function(),
          (function, known) -> {
            known.remove(before.endpoint().name());
            return known.isEmpty() ? null : known;
          });
    }
    if (after != null) {
      pods.computeIfAbsent(after.function(), function -> new LinkedHashMap<>())
          .put(after.endpoint().name(), after.endpoint());
      givePods(after.function());
    }
    if (before != null && (after == null || !after.function().equals(before.function()))) {
      givePods(before.function());
    }
  }

  private void givePods(String function) {
    if (synced) {
      gateway.setPods(function, List.copyOf(pods.getOrDefault(function, Map.of()).values()));
    }
  }
}
