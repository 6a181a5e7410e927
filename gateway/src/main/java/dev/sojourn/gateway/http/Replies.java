package dev.sojourn.gateway.http;

import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import java.nio.ByteBuffer;

/** Makes the responses that the gateway sends by itself. */
public final class Replies {
  private Replies() {}

  public static FullHttpResponse of(int status, String contentType, byte[] body) {
    var response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(status), Unpooled.wrappedBuffer(body));
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, contentType)
        .setInt(HttpHeaderNames.CONTENT_LENGTH, body.length);
    return response;
  }

  /** A successful gRPC call with one message, which is not compressed. */
  public static FullHttpResponse grpc(byte[] message) {
    byte[] framed =
        ByteBuffer.allocate(5 + message.length)
            .put((byte) 0)
            .putInt(message.length)
            .put(message)
            .array();
    FullHttpResponse response = of(200, "application/grpc", framed);
    response.headers().remove(HttpHeaderNames.CONTENT_LENGTH);
    response.trailingHeaders().setInt("grpc-status", 0);
    return response;
  }

  /** A response with a status below 200, which has no body. */
  static FullHttpResponse interim(HttpResponseStatus status, HttpHeaders headers) {
    return new DefaultFullHttpResponse(
        HttpVersion.HTTP_1_1, status, Unpooled.EMPTY_BUFFER, headers, EmptyHttpHeaders.INSTANCE);
  }
}
