package dev.sojourn.gateway.http;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http2.DefaultHttp2ResetFrame;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2ResetFrame;
import io.netty.util.ReferenceCountUtil;

/** One stream of an HTTP/2 connection, which carries one request. */
final class Http2Caller extends Caller {
  private boolean begun;
  private boolean receiving = true;

  Http2Caller(Channel stream, Listener listener, String address) {
    super(stream, listener, address);
  }

  @Override
  boolean isHttp2() {
    return true;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    receiving &= !(message instanceof LastHttpContent);
    if (message instanceof HttpRequest head && !begun) {
      takeHead(head);
    } else if (message instanceof HttpContent part) {
      requestPart(part);
    } else {
      ReferenceCountUtil.release(message);
    }
  }

  private void takeHead(HttpRequest head) {
    begun = true;
    ReferenceCountUtil.release(head);
    ErrorReply fault = listener.isOverShare() ? listener.refusal() : HopHeaders.fault(head);
    // HTTP/2 allows what would end the request line of HTTP/1.1.
    if (fault == null && !head.uri().chars().allMatch(c -> c > ' ' && c != 127)) {
      fault = ErrorReply.badRequest("The path holds a space or a control character.");
    }
    if (fault != null) {
      writeLast(fault.toHttp());
      return;
    }
    HopHeaders.cleanHttp2(head.headers());
    begin(new DefaultHttpRequest(HttpVersion.HTTP_1_1, head.method(), head.uri(), head.headers()));
    if (!receiving) {
      requestPart(LastHttpContent.EMPTY_LAST_CONTENT);
    }
  }

  @Override
  void writeHead(HttpResponse head) {
    // A whole final response is left to writeLast: gRPC needs an error to be one single frame.
    if (!(head instanceof FullHttpResponse) || head.status().code() < 200) {
      write(head);
    }
  }

  @Override
  void writeLast(LastHttpContent last) {
    exchange = null;
    channel
        .writeAndFlush(last)
        .addListener(
            written -> {
              if (!written.isSuccess()) {
                Sockets.close(channel);
              } else if (receiving && channel.isActive()) {
                // RFC 9113 section 8.1: the rest of the request is not needed.
                Sockets.writeAndFlush(channel, new DefaultHttp2ResetFrame(Http2Error.NO_ERROR));
              }
            });
    setReading(true);
  }

  @Override
  void afterResponse(Runnable task) {
    channel.closeFuture().addListener(closed -> task.run());
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    // A paused stream would not close until it had been read to its end.
    if (event instanceof Http2ResetFrame) {
      Sockets.close(channel);
    }
  }
}
