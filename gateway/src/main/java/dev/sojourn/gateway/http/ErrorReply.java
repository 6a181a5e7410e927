package dev.sojourn.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import java.util.Map;

/**
 * An answer that the gateway gives in a function's place.
 *
 * @param cause a stable word for programs, and a metric label
 * @param message fixed ASCII text without quotes or percent signs, so that it needs no escaping
 * @param retryAfter seconds, or 0 where trying again is not known to be safe or of use
 */
public record ErrorReply(
    int status, String cause, String message, int retryAfter, Map<String, String> headers) {
  public static final ErrorReply TIMEOUT =
      new ErrorReply(504, "timeout", "The function did not answer within its timeout.", 0);
  public static final ErrorReply BROKEN_REPLY =
      new ErrorReply(
          502, "broken_reply", "The connection to the function ended without a valid answer.", 0);
  public static final ErrorReply TOO_MANY_CONNECTIONS =
      new ErrorReply(
          503, "too_many_connections", "This function has used up its share of connections.", 1);
  static final ErrorReply DEADLINE_EXCEEDED =
      new ErrorReply(504, "deadline_exceeded", "The time given in grpc-timeout has passed.", 0);
  static final ErrorReply VERSION_UNSUPPORTED =
      new ErrorReply(505, "bad_request", "A request line must end in HTTP/1.0 or HTTP/1.1.", 0);
  static final ErrorReply LINE_TOO_LONG =
      new ErrorReply(414, "bad_request", "The request line is longer than 16 KiB.", 0);
  static final ErrorReply HEADERS_TOO_LARGE =
      new ErrorReply(
          431, "bad_request", "The request has more than 200 headers, or 32 KiB of them.", 0);

  public ErrorReply(int status, String cause, String message, int retryAfter) {
    this(status, cause, message, retryAfter, Map.of());
  }

  static ErrorReply badRequest(String message) {
    return new ErrorReply(400, "bad_request", message, 0);
  }

  FullHttpResponse toHttp() {
    byte[] body = ("{\"error\":\"" + message + "\",\"cause\":\"" + cause + "\"}\n").getBytes(UTF_8);
    FullHttpResponse response = Replies.of(status, "application/json", body);
    response.headers().set("sojourn-cause", cause);
    headers.forEach(response.headers()::set);
    if (retryAfter > 0) {
      response.headers().setInt(HttpHeaderNames.RETRY_AFTER, retryAfter);
    }
    return response;
  }

  /** gRPC clients show only the gRPC status and message, sent as a response of trailers alone. */
  FullHttpResponse toGrpc() {
    var response = new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK);
    describeInGrpc(response.headers().set(HttpHeaderNames.CONTENT_TYPE, "application/grpc"));
    return response;
  }

  /** The end of a gRPC call whose response has begun. */
  LastHttpContent toGrpcTrailers() {
    var end = new DefaultLastHttpContent();
    describeInGrpc(end.trailingHeaders());
    return end;
  }

  private void describeInGrpc(HttpHeaders fields) {
    int code =
        switch (status) {
          case 429 -> 8; // RESOURCE_EXHAUSTED
          case 504 -> 4; // DEADLINE_EXCEEDED
          case 502, 503 -> 14; // UNAVAILABLE, as when a client's own connection breaks
          default -> 13; // INTERNAL
        };
    fields.setInt("grpc-status", code).set("grpc-message", message).set("sojourn-cause", cause);
    headers.forEach(fields::set);
  }
}
