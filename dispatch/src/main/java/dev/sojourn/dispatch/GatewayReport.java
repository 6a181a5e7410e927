package dev.sojourn.dispatch;

import java.util.Map;

/**
 * What one gateway tells the operator each second.
 *
 * @param gateway the gateway pod's name
 * @param early sent at once, between two regular reports, with only the functions that need a pod
 * @param functions by {@code namespace/name}; one that a regular report leaves out was idle here
 */
public record GatewayReport(String gateway, boolean early, Map<String, LoadReport> functions) {
  public GatewayReport {
    functions = Map.copyOf(functions);
  }
}
