package dev.sojourn.gateway.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.Route;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a function's Service says.
 *
 * @param port the function's own port at every gateway
 * @param created in ISO 8601, which sorts as time does
 */
record FunctionPort(String function, int port, Route route, String created) {
  private static final int FIRST_PORT = 20_000;
  private static final int LAST_PORT = 32_767;
  private static final Logger LOG = LoggerFactory.getLogger(FunctionPort.class);

  /** Nothing for a Service that is not the one which callers use, or that is broken. */
  static Optional<FunctionPort> read(JsonNode service) {
    JsonNode metadata = service.path("metadata");
    String name = metadata.path("name").asText();
    JsonNode route = metadata.path("annotations").path(Names.ROUTE_ANNOTATION);
    if (route.isMissingNode()
        || !name.equals(metadata.path("labels").path(Names.FUNCTION_LABEL).asText())) {
      return Optional.empty();
    }
    String function = Names.key(metadata.path("namespace").asText(), name);
    int port = service.at("/spec/ports/0/targetPort").asInt();
    try {
      if (port < FIRST_PORT || port > LAST_PORT) {
        throw new IllegalArgumentException(
            "its targetPort is not from " + FIRST_PORT + " to " + LAST_PORT);
      }
      String created = metadata.path("creationTimestamp").asText();
      return Optional.of(new FunctionPort(function, port, Route.fromJson(route.asText()), created));
    } catch (IllegalArgumentException e) {
      LOG.warn("Service {} is not served: {}", function, e.getMessage());
      return Optional.empty();
    }
  }
}
