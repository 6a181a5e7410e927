package dev.sojourn.gateway.http;

import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http2.Http2HeadersFrame;
import io.netty.handler.codec.http2.Http2StreamFrame;
import io.netty.handler.codec.http2.Http2StreamFrameToHttpObjectCodec;
import io.netty.handler.codec.http2.HttpConversionUtil.ExtensionHeaderNames;
import java.util.List;

/** Netty's translation of an HTTP/2 stream into messages that HTTP/1.1 could carry. */
final class StreamCodec extends Http2StreamFrameToHttpObjectCodec {
  private static final List<ExtensionHeaderNames> NOTES = List.of(ExtensionHeaderNames.values());

  StreamCodec(boolean server) {
    super(server);
  }

  @Override
  protected void decode(ChannelHandlerContext context, Http2StreamFrame frame, List<Object> out)
      throws Exception {
    super.decode(context, frame, out);
    if (frame instanceof Http2HeadersFrame fields && out.get(0) instanceof HttpMessage head) {
      // Netty leaves notes of its own among the headers, and drops the announcement of trailers.
      NOTES.forEach(note -> head.headers().remove(note.text()));
      if (!fields.isEndStream() && fields.headers().contains(HttpHeaderNames.TRAILER)) {
        head.headers()
            .set(HttpHeaderNames.TRAILER, fields.headers().getAll(HttpHeaderNames.TRAILER));
        // This takes the place of a length, as HTTP/1.1 has trailers only after chunks.
        head.headers().remove(HttpHeaderNames.TRANSFER_ENCODING);
        HttpUtil.setTransferEncodingChunked(head, true);
      }
    }
  }
}
