package dev.sojourn.cli.load;

import io.vertx.core.MultiMap;
import java.util.Locale;

/** The status and headers of an answer. */
public record ResponseHead(int status, MultiMap headers) {
  /** Empty if it is absent. */
  public String header(String name) {
    return headers.contains(name) ? headers.get(name) : "";
  }

  /** Whether the body is an event stream, NDJSON or gRPC. */
  boolean streams() {
    String type = header("Content-Type").split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
    return type.equals("text/event-stream")
        || type.equals("application/x-ndjson")
        || type.equals("application/ndjson")
        || type.startsWith("application/grpc");
  }

  /** Whether the gateway refused the request for a rate limit that the function's owner set. */
  boolean rateLimited() {
    return status == 429 && header("Sojourn-Cause").equals("rate_limited");
  }

  /**
   * Whether the server is to blame. A 429 is the server shedding load, unless its headers show that
   * the caller has used up a quota.
   */
  boolean serverFault() {
    if (status == 429) {
      return headers.names().stream().noneMatch(name -> name.matches("(?i)(X-)?RateLimit(-.*)?"));
    }
    return status >= 500;
  }
}
