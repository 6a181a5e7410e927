package dev.sojourn.gateway.http;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;

/** The rules for the head of a response that comes from an upstream server. */
final class ResponseHead {
  private ResponseHead() {}

  static boolean isValid(HttpResponse head) {
    HttpVersion version = head.protocolVersion();
    int code = head.status().code();
    if (version.majorVersion() != 1 || !version.protocolName().equals("HTTP")) {
      return false;
    }
    // Any other coding ends at this hop, so the caller could not be told of it (RFC 9112, 6.1).
    var codings = head.headers().valueCharSequenceIterator(HttpHeaderNames.TRANSFER_ENCODING);
    return code >= 100
        && code <= 999
        && (!codings.hasNext()
            || (HttpHeaderValues.CHUNKED.contentEqualsIgnoreCase(codings.next())
                && !codings.hasNext()));
  }

  /**
   * Leaves the end-to-end headers, a length only where one may stand (RFC 9110, 8.6), and a reason
   * phrase only if it has no control characters.
   */
  static void clean(HttpResponse head) {
    HttpHeaders headers = head.headers();
    HopHeaders.clean(headers);
    headers.remove(HttpHeaderNames.TRANSFER_ENCODING);
    int code = head.status().code();
    if (code < 200 || code == 204) {
      headers.remove(HttpHeaderNames.CONTENT_LENGTH);
    }
    if (!isPrintable(head.status().reasonPhrase())) {
      head.setStatus(HttpResponseStatus.valueOf(code));
    }
  }

  private static boolean isPrintable(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < ' ' || text.charAt(i) == 127) {
        return false;
      }
    }
    return true;
  }
}
