package dev.sojourn.gateway.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.Route;
import java.util.Optional;

/**
 * What a function's Service says.
 *
 * @param port the one that it names, which is served only if the port table agrees
 */
record FunctionPort(String function, int port, Route route) {

  /**
   * Nothing for a Service that is not the one which callers use.
   *
   * @throws IllegalArgumentException if its route is broken
   */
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
    return Optional.of(new FunctionPort(function, port, Route.fromJson(route.asText())));
  }
}
