package dev.sojourn.gateway.batch;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * All outside the body that the requests of a batch have in common. Any header might be a
 * credential, so every one counts but those known to describe only the journey.
 *
 * @param headers by lower-case name
 */
public record Envelope(String uri, Map<String, List<String>> headers) {
  private static final Set<String> JOURNEY =
      Set.of(
          "accept-encoding",
          "b3",
          "baggage",
          "content-length",
          "date",
          "forwarded",
          "te",
          "traceparent",
          "tracestate",
          "transfer-encoding",
          "user-agent",
          "via",
          "x-amzn-trace-id",
          "x-cloud-trace-context",
          "x-correlation-id",
          "x-envoy-attempt-count",
          "x-envoy-expected-rq-timeout-ms",
          "x-envoy-external-address",
          "x-forwarded-for",
          "x-real-ip",
          "x-request-id",
          "x-request-start");

  public static Envelope of(String uri, Iterable<Map.Entry<String, String>> all) {
    Map<String, List<String>> headers = new TreeMap<>();
    for (Map.Entry<String, String> header : all) {
      String name = header.getKey().toLowerCase(Locale.ROOT);
      if (!JOURNEY.contains(name) && !name.startsWith("x-b3-")) {
        headers.computeIfAbsent(name, unused -> new ArrayList<>()).add(header.getValue());
      }
    }
    return new Envelope(uri, headers);
  }
}
