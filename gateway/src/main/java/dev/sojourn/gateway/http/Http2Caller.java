package dev.sojourn.gateway.http;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http2.DefaultHttp2ResetFrame;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Exception;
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
    ErrorReply fault = listener.isOverShare() ? listener.refusal() : RequestHead.check(head);
    if (fault != null) {
      FullHttpResponse response = fault.toHttp();
      if (head.method().equals(HttpMethod.HEAD)) {
        response.content().clear();
      }
      writeLast(response);
      return;
    }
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
  void abort(Http2Error code) {
    channel.flush();
    Sockets.writeAndFlush(channel, new DefaultHttp2ResetFrame(code));
    Sockets.close(channel);
  }

  @Override
  void afterResponse(Runnable task) {
    channel.closeFuture().addListener(closed -> task.run());
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    // A paused stream would not close until it had been read to its end. Closing it before Netty
    // has finished with the frame would answer a reset with a reset.
    if (event instanceof Http2ResetFrame) {
      listener.transport.execute(() -> Sockets.close(channel));
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    // Closing the stream would say CANCEL.
    if (cause instanceof Http2Exception malformed) {
      abort(malformed.error());
    } else if (cause instanceof DecoderException) {
      abort(Http2Error.PROTOCOL_ERROR);
    } else {
      super.exceptionCaught(context, cause);
    }
  }
}
