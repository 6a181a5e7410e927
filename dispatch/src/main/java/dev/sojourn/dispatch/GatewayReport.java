package dev.sojourn.dispatch;

import java.util.Map;

/**
 * What one gateway tells the operator each second.
 *
 * @param gateway the gateway pod's name
 * @param functions by {@code namespace/name}; a function that is absent was idle at this gateway
 */
public record GatewayReport(String gateway, Map<String, LoadReport> functions) {
  public GatewayReport {
    functions = Map.copyOf(functions);
  }
}
