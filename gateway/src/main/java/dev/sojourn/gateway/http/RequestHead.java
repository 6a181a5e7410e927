package dev.sojourn.gateway.http;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rules for the head of a request that comes from a caller (RFC 9112, sections 3 and 6). */
final class RequestHead {
  private static final Pattern ABSOLUTE = Pattern.compile("(?is)https?://([^/?#]+)([/?].*)?");

  /** RFC 9110, section 9.2.2. */
  private static final Set<HttpMethod> IDEMPOTENT =
      Set.of(
          HttpMethod.GET,
          HttpMethod.HEAD,
          HttpMethod.OPTIONS,
          HttpMethod.TRACE,
          HttpMethod.PUT,
          HttpMethod.DELETE);

  private RequestHead() {}

  static boolean isIdempotent(HttpRequest request) {
    return IDEMPOTENT.contains(request.method());
  }

  /**
   * Why a request cannot be passed on safely, or null if it can. A target that is a whole URL is
   * divided into a path and the Host header, which it overrides.
   */
  static @Nullable ErrorReply check(HttpRequest request) {
    Throwable failure = request.decoderResult().cause();
    HttpHeaders headers = request.headers();
    if (failure instanceof TooLongHttpLineException) {
      return ErrorReply.LINE_TOO_LONG;
    }
    if (failure instanceof TooLongHttpHeaderException
        || headers.size() > LimitedHeaders.MAX_IN_REQUEST) {
      return ErrorReply.HEADERS_TOO_LARGE;
    }
    HttpVersion version = request.protocolVersion();
    if (failure != null || !version.protocolName().equals("HTTP")) {
      return ErrorReply.badRequest("The request is not valid HTTP.");
    }
    if (version.majorVersion() != 1) {
      return ErrorReply.VERSION_UNSUPPORTED;
    }
    if (request.method().equals(HttpMethod.CONNECT)) {
      return ErrorReply.badRequest("CONNECT is not supported.");
    }
    boolean modern = version.minorVersion() > 0;
    if (headers.contains(HttpHeaderNames.TRANSFER_ENCODING)) {
      String codings = String.join(",", headers.getAll(HttpHeaderNames.TRANSFER_ENCODING));
      if (!modern || !codings.equalsIgnoreCase("chunked")) {
        return ErrorReply.badRequest("The only Transfer-Encoding allowed is chunked, in HTTP/1.1.");
      }
    }
    var hosts = headers.valueCharSequenceIterator(HttpHeaderNames.HOST);
    if (hosts.hasNext() ? (!isHost(hosts.next()) || hosts.hasNext()) : modern) {
      return ErrorReply.badRequest("The request must have exactly one valid Host header.");
    }
    return checkTarget(request);
  }

  private static @Nullable ErrorReply checkTarget(HttpRequest request) {
    String target = request.uri();
    for (int i = 0; i < target.length(); i++) {
      if (isSpaceOrControl(target.charAt(i))) {
        return ErrorReply.badRequest("The path holds a space or a control character.");
      }
    }
    if (target.startsWith("/")
        || (target.equals("*") && request.method().equals(HttpMethod.OPTIONS))) {
      return null;
    }
    Matcher url = ABSOLUTE.matcher(target);
    if (!url.matches() || !isHost(url.group(1))) {
      return ErrorReply.badRequest("The target is neither a path nor an HTTP URL without a user.");
    }
    String rest = url.group(2) == null ? "" : url.group(2);
    request.headers().set(HttpHeaderNames.HOST, url.group(1));
    request.setUri(rest.startsWith("/") ? rest : "/" + rest);
    return null;
  }

  /** Refuses what would let a server that builds a URL from the host read another path or host. */
  private static boolean isHost(CharSequence host) {
    for (int i = 0; i < host.length(); i++) {
      char c = host.charAt(i);
      if (isSpaceOrControl(c) || c == '/' || c == '\\' || c == '@' || c == '?' || c == '#') {
        return false;
      }
    }
    return true;
  }

  private static boolean isSpaceOrControl(char c) {
    return c <= ' ' || c == 127;
  }
}
