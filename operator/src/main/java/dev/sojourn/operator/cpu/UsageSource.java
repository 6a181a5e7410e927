package dev.sojourn.operator.cpu;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sojourn.operator.reports.InternalRoute;
import dev.sojourn.runtime.Json;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks an extender, which hears every node agent, how much CPU each function pod uses. */
public final class UsageSource {
  private static final Logger LOG = LoggerFactory.getLogger(UsageSource.class);

  private final InternalRoute route;

  public UsageSource(InternalRoute route) {
    this.route = route;
  }

  /** Cores by pod uid; empty while no extender answers. */
  public Map<String, Double> cores() {
    Map<String, Double> cores = new HashMap<>();
    try (InputStream body = route.open()) {
      for (var pod :
          Json.read(body.readNBytes(InternalRoute.MAX_MESSAGE_BYTES), JsonNode.class)
              .path("pods")
              .properties()) {
        if (pod.getValue().path("cores").isNumber()) {
          cores.put(pod.getKey(), pod.getValue().path("cores").doubleValue());
        }
      }
    } catch (IOException e) {
      LOG.debug("No CPU usage from {}: {}", route, e.toString());
    }
    return cores;
  }
}
