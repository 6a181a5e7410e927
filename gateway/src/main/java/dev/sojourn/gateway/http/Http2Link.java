package dev.sojourn.gateway.http;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http2.Http2FrameCodecBuilder;
import io.netty.handler.codec.http2.Http2GoAwayFrame;
import io.netty.handler.codec.http2.Http2MultiplexHandler;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.codec.http2.Http2StreamChannelBootstrap;
import io.netty.handler.codec.http2.Http2StreamFrameToHttpObjectCodec;
import io.netty.util.ReferenceCountUtil;

/**
 * A cleartext HTTP/2 connection to an upstream server. It has one stream at a time, so that no
 * request waits on another's flow control or on the server's limit of streams.
 */
final class Http2Link extends Link {
  private Channel stream;

  Http2Link(Channel connection, Upstream upstream, LinkUser firstUser) {
    super(connection, upstream, firstUser);
    stream = connection;
    Http2Settings settings =
        Http2Settings.defaultSettings()
            .pushEnabled(false)
            .maxHeaderListSize(Transport.MAX_HEADER_BYTES);
    connection
        .pipeline()
        .addLast(
            Http2FrameCodecBuilder.forClient()
                .initialSettings(settings)
                .gracefulShutdownTimeoutMillis(0)
                .build(),
            new Http2MultiplexHandler(new ChannelInboundHandlerAdapter()));
  }

  @Override
  void lend(LinkUser borrower) {
    user = borrower;
    var opening = new Http2StreamChannelBootstrap(connection).open();
    opening.addListener(
        done -> {
          if (done.isSuccess()) {
            stream = opening.getNow();
            stream
                .pipeline()
                .addLast(new Http2StreamFrameToHttpObjectCodec(false), new StreamEvents());
            borrower.connected(this);
          } else {
            release(false);
            borrower.unreached();
          }
        });
  }

  @Override
  Channel messages() {
    return stream;
  }

  @Override
  void release(boolean clean) {
    Channel finished = stream;
    stream = connection;
    user = null;
    if (!clean) {
      Sockets.close(finished);
    }
    // The stream counts as open until the frame that ends it has been handled.
    connection.eventLoop().execute(() -> super.release(clean));
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object frame) {
    reusable &= !(frame instanceof Http2GoAwayFrame);
    ReferenceCountUtil.release(frame);
  }

  /** Passes on what happens to a stream for as long as it is the link's current one. */
  private final class StreamEvents extends ChannelInboundHandlerAdapter {
    private boolean isCurrent(ChannelHandlerContext context) {
      return context.channel().equals(stream);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      if (isCurrent(context) && message instanceof HttpObject part) {
        if (part instanceof HttpResponse head) {
          HopHeaders.cleanHttp2(head.headers());
        }
        deliver(part);
      } else {
        ReferenceCountUtil.release(message);
      }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
      Http2Link.this.channelReadComplete(context);
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
      Http2Link.this.channelWritabilityChanged(context);
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      if (isCurrent(context)) {
        lose();
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      Sockets.fail(context.channel(), cause);
    }
  }
}
