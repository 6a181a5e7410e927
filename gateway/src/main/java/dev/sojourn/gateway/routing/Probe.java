package dev.sojourn.gateway.routing;

import java.util.Map;

/** A check that a starting pod can serve, made on one of its ports. */
public sealed interface Probe {
  /** Passes when the port accepts a connection. */
  record Tcp(int port) implements Probe {}

  /** Passes on a status from 200 to 399, as for the kubelet. */
  record HttpGet(int port, String path, Map<String, String> headers, double timeoutSeconds)
      implements Probe {}
}
