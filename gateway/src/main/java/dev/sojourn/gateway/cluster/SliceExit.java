package dev.sojourn.gateway.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sojourn.crds.Names;
import io.netty.util.NetUtil;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds out when no function's EndpointSlice sends callers to this gateway any more. */
final class SliceExit {
  private static final long LOOK_EVERY_MILLIS = 100;

  private final ApiServer api;
  private final InetAddress own;
  private final List<Mirror<String>> listing = new ArrayList<>();
  private final Promise<Void> left = Promise.promise();

  SliceExit(ApiServer api, GatewaySettings settings) {
    this.api = api;
    this.own = settings.podAddress();
    for (String path : settings.watchedPaths("/apis/discovery.k8s.io/v1", "endpointslices")) {
      listing.add(
          new Mirror<>(
              api, Mirror.labelled(path, Names.FUNCTION_LABEL), this::nameIfListed, (a, b) -> {}));
    }
  }

  /** Does not complete while the operator or the API server is down. */
  Future<Void> start() {
    listing.forEach(Mirror::start);
    look();
    return left.future();
  }

  private void look() {
    // An uninstall takes the gateway's rights along with the operator, so nobody would remove it.
    if (listing.stream().allMatch(s -> s.isForbidden() || (s.isSynced() && s.values().isEmpty()))) {
      left.complete();
    } else {
      api.after(LOOK_EVERY_MILLIS, this::look);
    }
  }

  private Optional<String> nameIfListed(JsonNode slice) {
    for (JsonNode endpoint : slice.path("endpoints")) {
      String address = endpoint.at("/addresses/0").asText();
      if (own.equals(NetUtil.createInetAddressFromIpAddressString(address))) {
        return Optional.of(slice.at("/metadata/name").asText());
      }
    }
    return Optional.empty();
  }
}
