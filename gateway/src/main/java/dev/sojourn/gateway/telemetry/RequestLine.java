package dev.sojourn.gateway.telemetry;

import dev.sojourn.gateway.http.Exchange;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;

/**
 * What a caller asked for. All but the function is the caller's own text, cut to a bounded length.
 *
 * @param path without the query, which often holds secrets
 * @param client the address that the first gateway saw
 */
record RequestLine(
    String function,
    String method,
    String path,
    String client,
    String userAgent,
    String requestId) {
  static final int MAX_CHARACTERS = 512;

  static RequestLine of(String function, Exchange exchange) {
    HttpHeaders headers = exchange.head().headers();
    String forwardedFor = headers.get("x-forwarded-for", "");
    return new RequestLine(
        function,
        cut(exchange.head().method().name()),
        cut(exchange.path()),
        cut(forwardedFor.substring(forwardedFor.lastIndexOf(' ') + 1)),
        cut(headers.get(HttpHeaderNames.USER_AGENT, "")),
        cut(headers.get("x-request-id", "")));
  }

  private static String cut(String text) {
    return text.length() > MAX_CHARACTERS ? text.substring(0, MAX_CHARACTERS) : text;
  }
}
