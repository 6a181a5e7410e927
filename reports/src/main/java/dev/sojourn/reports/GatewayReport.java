package dev.sojourn.reports;

import java.util.Map;

/**
 * What one gateway tells the operator each second.
 *
 * @param version of the wire form; see {@link ReportCodec}
 * @param gateway the gateway pod's name
 * @param early sent at once, between two regular reports, with only the functions that need a pod
 * @param functions by {@code namespace/name}; one that a regular report leaves out was idle here
 */
public record GatewayReport(
    int version, String gateway, boolean early, Map<String, LoadReport> functions) {

  private static final int VERSION = 3;

  public GatewayReport {
    // Version 1 did not name itself.
    version = Math.max(1, version);
    functions = Map.copyOf(functions);
  }

  public GatewayReport(String gateway, boolean early, Map<String, LoadReport> functions) {
    this(VERSION, gateway, early, functions);
  }
}
