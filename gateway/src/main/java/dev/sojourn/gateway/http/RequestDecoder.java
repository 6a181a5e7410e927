package dev.sojourn.gateway.http;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpRequestDecoder;
import java.util.List;

/** Netty's decoder, which also tells how much it holds of a head that has not ended. */
final class RequestDecoder extends HttpRequestDecoder {
  private static final int SHORTEST_HEADER_BYTES = 4;

  private int consumed;

  RequestDecoder() {
    super(Transport.decoding());
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out)
      throws Exception {
    int start = in.readerIndex();
    super.decode(context, in, out);
    consumed = out.isEmpty() ? consumed + in.readerIndex() - start : 0;
  }

  /** Netty gives an early draft's WebSocket handshake 8 bytes of body, which a pod would not. */
  @Override
  protected boolean isContentAlwaysEmpty(HttpMessage request) {
    HttpHeaders headers = request.headers();
    return headers.contains(HttpHeaderNames.SEC_WEBSOCKET_KEY1)
        && !headers.contains(HttpHeaderNames.CONTENT_LENGTH)
        && !headers.contains(HttpHeaderNames.TRANSFER_ENCODING);
  }

  /** Whether a part of a head, or of a chunk's framing, has come without the rest. */
  boolean isMidway() {
    return consumed > 0 || internalBuffer().isReadable();
  }

  /** At most so much memory is taken by input that has not been handed on. */
  int unfinishedBytes() {
    int headers = Math.min(consumed / SHORTEST_HEADER_BYTES, LimitedHeaders.MAX);
    return consumed + headers * LimitedHeaders.OVERHEAD_BYTES + internalBuffer().capacity();
  }
}
