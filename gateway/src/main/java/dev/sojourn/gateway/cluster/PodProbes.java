package dev.sojourn.gateway.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sojourn.gateway.routing.Probe;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Finds the checks by which a gateway can tell, sooner than the kubelet, that a pod is ready. */
final class PodProbes {
  /** Characters. The probes of every tenant's starting pods are kept in memory. */
  private static final int MAX_LENGTH = 4096;

  private PodProbes() {}

  /**
   * An open serving port, and every container's startup and readiness probe. Empty, so that the
   * kubelet decides, if readiness depends on anything that a gateway cannot check in the same way.
   */
  static List<Probe> of(JsonNode spec, int servingPort) {
    if (!spec.path("readinessGates").isEmpty()) {
      return List.of();
    }
    Set<Probe> probes = new LinkedHashSet<>(List.of(new Probe.Tcp(servingPort)));
    int length = 0;
    for (String kind : List.of("initContainers", "containers")) {
      for (JsonNode container : spec.path(kind)) {
        if (container.path("lifecycle").has("postStart")) {
          return List.of();
        }
        for (String purpose : List.of("startupProbe", "readinessProbe")) {
          if (container.has(purpose)) {
            Optional<Probe> probe = read(container.path(purpose), container);
            length += container.path(purpose).toString().length();
            if (probe.isEmpty() || length > MAX_LENGTH) {
              return List.of();
            }
            probes.add(probe.get());
          }
        }
      }
    }
    return List.copyOf(probes);
  }

  private static Optional<Probe> read(JsonNode probe, JsonNode container) {
    boolean http = probe.has("httpGet");
    JsonNode action = probe.path(http ? "httpGet" : "tcpSocket");
    int port = port(action.path("port"), container);
    // A probe of another host would let a tenant aim the gateway's requests anywhere.
    if (port == 0
        || action.has("host")
        || action.path("scheme").asText().equals("HTTPS")
        || probe.path("initialDelaySeconds").asInt() > 0
        || probe.path("successThreshold").asInt() > 1) {
      return Optional.empty();
    }
    if (!http) {
      return Optional.of(new Probe.Tcp(port));
    }
    var headers = new HashMap<String, String>();
    for (JsonNode header : action.path("httpHeaders")) {
      headers.put(header.path("name").asText(), header.path("value").asText());
    }
    String path = action.path("path").asText();
    return Optional.of(
        new Probe.HttpGet(
            port,
            path.startsWith("/") ? path : "/" + path,
            headers,
            probe.path("timeoutSeconds").asInt(1)));
  }

  /** A number or a name; 0 if there is no such port. */
  private static int port(JsonNode port, JsonNode container) {
    for (JsonNode declared : container.path("ports")) {
      if (port.isTextual() && declared.path("name").equals(port)) {
        return declared.path("containerPort").asInt();
      }
    }
    return port.asInt();
  }
}
