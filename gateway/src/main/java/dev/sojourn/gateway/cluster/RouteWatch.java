package dev.sojourn.gateway.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.PortTable;
import dev.sojourn.gateway.routing.Gateway;
import dev.sojourn.gateway.routing.PodEndpoint;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells the gateway of functions and their pods, straight from the API server. Tenants may edit
 * their Services, so the operator's port table alone says whose a port is.
 */
final class RouteWatch {
  private static final long REBIND_MILLIS = 1000;
  private static final Logger LOG = LoggerFactory.getLogger(RouteWatch.class);

  private final ApiServer api;
  private final Gateway gateway;
  private final GatewaySettings settings;
  private final Map<String, FunctionPort> services = new HashMap<>();
  private final Map<String, FunctionPort> served = new HashMap<>();
  private final Map<String, Map<String, PodEndpoint>> pods = new HashMap<>();
  private PortTable table = PortTable.EMPTY;
  private final Promise<Void> tableRead = Promise.promise();
  private boolean synced;

  RouteWatch(ApiServer api, Gateway gateway, GatewaySettings settings) {
    this.api = api;
    this.gateway = gateway;
    this.settings = settings;
  }

  /**
   * Completes when the gateway has been told of all that exists. It waits for a port table, as
   * without one it would take callers and serve none.
   */
  Future<Void> start() {
    Mirror<PortTable> tables =
        new Mirror<>(
            api,
            "/api/v1/namespaces/"
                + settings.namespace()
                + "/configmaps?fieldSelector=metadata.name%3D"
                + PortTable.CONFIG_MAP,
            RouteWatch::readTable,
            (before, after) -> tableChanged(after));
    var lists = new ArrayList<Future<Void>>();
    lists.add(tables.start().compose(listed -> awaitTable()));
    for (String path : settings.watchedPaths("/api/v1", "services")) {
      lists.add(
          new Mirror<>(
                  api,
                  Mirror.labelled(path, Names.FUNCTION_LABEL),
                  FunctionPort::read,
                  this::serviceChanged)
              .start());
    }
    for (String path : settings.watchedPaths("/api/v1", "pods")) {
      lists.add(
          new Mirror<>(
                  api,
                  Mirror.labelled(path, Names.FUNCTION_LABEL),
                  FunctionPod::read,
                  this::podChanged)
              .start());
    }
    return Future.all(lists)
        .onSuccess(
            all -> {
              synced = true;
              services.keySet().forEach(this::update);
            })
        .mapEmpty();
  }

  private Future<Void> awaitTable() {
    if (!tableRead.future().isComplete()) {
      LOG.info("Waiting for the operator to write the ConfigMap {}", PortTable.CONFIG_MAP);
    }
    return tableRead.future();
  }

  private static Optional<PortTable> readTable(JsonNode configMap) {
    Map<String, String> data = new HashMap<>();
    configMap.path("data").forEachEntry((key, value) -> data.put(key, value.asText()));
    return Optional.of(PortTable.fromData(data));
  }

  /** A table that is deleted or damaged stays in force until the operator has written it again. */
  private void tableChanged(@Nullable PortTable after) {
    if (after != null) {
      table = after;
      // Ports are closed first, as one may have gone to another function.
      List.copyOf(served.keySet()).forEach(this::update);
      services.keySet().forEach(this::update);
      tableRead.tryComplete();
    }
  }

  private void serviceChanged(@Nullable FunctionPort before, @Nullable FunctionPort after) {
    if (after != null) {
      services.put(after.function(), after);
      update(after.function());
    } else if (before != null) {
      services.remove(before.function());
      update(before.function());
    }
  }

  private void update(String function) {
    FunctionPort port = services.get(function);
    if (synced && port != null && table.gives(port.port(), function)) {
      if (!port.equals(served.put(function, port))) {
        serve(port, true);
      }
    } else if (served.remove(function) != null) {
      gateway.remove(function);
    }
  }

  private void serve(FunctionPort port, boolean firstTry) {
    var address = new InetSocketAddress(settings.podAddress(), port.port());
    Future.fromCompletionStage(
            gateway.serve(port.function(), port.route(), address), Vertx.currentContext())
        .onFailure(
            failure -> {
              // Removing a function cancels its bind.
              if (firstTry && isWanted(port)) {
                LOG.warn("{} waits for its port: {}", port.function(), failure.getMessage());
              }
              api.after(REBIND_MILLIS, () -> serveAgain(port));
            });
    givePods(port.function());
  }

  private void serveAgain(FunctionPort port) {
    if (isWanted(port)) {
      serve(port, false);
    }
  }

  private boolean isWanted(FunctionPort port) {
    return port.equals(served.get(port.function()));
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
