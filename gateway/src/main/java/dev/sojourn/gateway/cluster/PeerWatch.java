package dev.sojourn.gateway.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sojourn.crds.Names;
import dev.sojourn.gateway.peers.PeerAddress;
import dev.sojourn.gateway.routing.Gateway;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.Optional;
import java.util.stream.Collectors;

/** Tells the gateway of the other gateway pods, terminating and unready ones included. */
final class PeerWatch {
  private final Gateway gateway;
  private final Mirror<PeerAddress> pods;

  PeerWatch(ApiServer api, Gateway gateway, GatewaySettings settings) {
    this.gateway = gateway;
    String selector =
        Names.GATEWAY_LABELS.entrySet().stream()
            .map(label -> label.getKey() + "=" + label.getValue())
            .sorted()
            .collect(Collectors.joining(","));
    this.pods =
        new Mirror<>(
            api,
            Mirror.labelled("/api/v1/namespaces/" + settings.namespace() + "/pods", selector),
            pod -> read(pod, settings.peerPort()),
            (before, after) -> changed());
  }

  private static Optional<PeerAddress> read(JsonNode pod, int port) {
    String name = pod.at("/metadata/name").asText();
    return FunctionPod.address(pod).map(host -> new PeerAddress(name, host.getHostAddress(), port));
  }

  /** Completes when this gateway has joined the others. */
  Future<Void> start() {
    return pods.start().compose(listed -> tell());
  }

  private void changed() {
    if (pods.isSynced()) {
      tell();
    }
  }

  private Future<Void> tell() {
    return Future.fromCompletionStage(gateway.setPeers(pods.values()), Vertx.currentContext());
  }
}
