package dev.sojourn.gateway.http;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpRequestEncoder;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseDecoder;
import io.netty.handler.codec.http.HttpUtil;
import java.io.IOException;

/** An HTTP/1.1 connection to an upstream server. */
final class Http1Link extends Link {
  private final HttpRequestEncoder encoder = new HttpRequestEncoder();
  private final HttpResponseDecoder decoder =
      new HttpResponseDecoder(Transport.decoding()) {
        @Override
        protected boolean isContentAlwaysEmpty(HttpMessage response) {
          return headRequest || super.isContentAlwaysEmpty(response);
        }
      };
  private boolean headRequest;
  private boolean tunnel;

  Http1Link(Channel connection, Upstream upstream, LinkUser firstUser) {
    super(connection, upstream, firstUser);
    // A server may answer and close before it has read the request; its answer must still be read.
    connection.config().setAutoClose(false);
    connection.pipeline().addLast(decoder, encoder);
  }

  @Override
  void lend(LinkUser borrower) {
    user = borrower;
    borrower.connected(this);
  }

  @Override
  Channel messages() {
    return connection;
  }

  @Override
  void write(HttpObject part) {
    if (part instanceof HttpRequest head) {
      headRequest = head.method().equals(HttpMethod.HEAD);
    }
    Sockets.write(connection, tunnel ? ((HttpContent) part).content() : part);
  }

  @Override
  void becomeTunnel() {
    tunnel = true;
    reusable = false;
    connection.pipeline().remove(encoder);
    connection.pipeline().remove(decoder);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (message instanceof HttpResponse head) {
      reusable &= HttpUtil.isKeepAlive(head);
    }
    deliver(
        message instanceof ByteBuf bytes ? new DefaultHttpContent(bytes) : (HttpObject) message);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof IOException) {
      // After a failed write the reading side goes on; after a failed read Netty closes by itself.
      reusable = false;
    } else {
      super.exceptionCaught(context, cause);
    }
  }
}
