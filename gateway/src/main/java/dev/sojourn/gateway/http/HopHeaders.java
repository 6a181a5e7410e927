package dev.sojourn.gateway.http;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.util.AsciiString;
import java.util.Locale;
import java.util.Set;

/** Which headers end at a proxy, and which it adds (RFC 9110 section 7.6, RFC 7239). */
final class HopHeaders {
  private static final AsciiString FORWARDED = AsciiString.cached("forwarded");
  private static final AsciiString FORWARDED_FOR = AsciiString.cached("x-forwarded-for");
  private static final AsciiString FORWARDED_PROTO = AsciiString.cached("x-forwarded-proto");
  private static final AsciiString HTTP = AsciiString.cached("http");
  static final AsciiString KEEP_ALIVE = AsciiString.cached("keep-alive");
  private static final AsciiString[] HOP_BY_HOP = {
    KEEP_ALIVE,
    HttpHeaderNames.UPGRADE,
    HttpHeaderNames.PROXY_AUTHENTICATE,
    HttpHeaderNames.PROXY_AUTHORIZATION,
    AsciiString.cached("proxy-connection"),
  };

  /** A sender that lists these in Connection must not get a message's framing or target changed. */
  private static final Set<String> PROTECTED =
      Set.of("content-length", "transfer-encoding", "host");

  private HopHeaders() {}

  /** Leaves the end-to-end headers, and the two wishes that are passed on: WebSocket, trailers. */
  static void cleanRequest(HttpHeaders headers) {
    boolean webSocket = headers.contains(HttpHeaderNames.UPGRADE, HttpHeaderValues.WEBSOCKET, true);
    boolean trailers = false;
    if (headers.contains(HttpHeaderNames.TE)) {
      trailers = headers.containsValue(HttpHeaderNames.TE, HttpHeaderValues.TRAILERS, true);
      headers.remove(HttpHeaderNames.TE);
    }
    clean(headers);
    if (webSocket) {
      addWebSocketUpgrade(headers);
    }
    if (trailers) {
      headers.set(HttpHeaderNames.TE, HttpHeaderValues.TRAILERS);
    }
  }

  static void addWebSocketUpgrade(HttpHeaders headers) {
    headers.set(HttpHeaderNames.CONNECTION, "Upgrade");
    headers.set(HttpHeaderNames.UPGRADE, HttpHeaderValues.WEBSOCKET);
  }

  static void clean(HttpHeaders headers) {
    if (headers.contains(HttpHeaderNames.CONNECTION)) {
      for (String value : headers.getAll(HttpHeaderNames.CONNECTION)) {
        if (!KEEP_ALIVE.contentEqualsIgnoreCase(value)) {
          removeListed(headers, value);
        }
      }
      headers.remove(HttpHeaderNames.CONNECTION);
    }
    for (AsciiString name : HOP_BY_HOP) {
      headers.remove(name);
    }
  }

  private static void removeListed(HttpHeaders headers, String list) {
    for (String item : list.split(",", -1)) {
      String name = item.strip().toLowerCase(Locale.ROOT);
      if (!PROTECTED.contains(name)) {
        headers.remove(name);
      }
    }
  }

  static void addForwarding(HttpHeaders headers, String address) {
    append(headers, FORWARDED_FOR, address);
    if (!headers.contains(FORWARDED_PROTO)) {
      headers.add(FORWARDED_PROTO, HTTP);
    }
    if (headers.contains(FORWARDED)) {
      append(
          headers, FORWARDED, "for=" + (address.contains(":") ? "\"[" + address + "]\"" : address));
    }
  }

  private static void append(HttpHeaders headers, AsciiString name, String value) {
    if (headers.contains(name)) {
      headers.set(name, String.join(", ", headers.getAll(name)) + ", " + value);
    } else {
      headers.add(name, value);
    }
  }
}
