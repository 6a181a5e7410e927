package dev.sojourn.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.http2.DefaultHttp2WindowUpdateFrame;
import io.netty.handler.codec.http2.Http2CodecUtil;
import io.netty.handler.codec.http2.Http2FrameCodecBuilder;
import io.netty.handler.codec.http2.Http2MultiplexHandler;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.util.NetUtil;
import io.netty.util.ReferenceCountUtil;
import java.net.InetSocketAddress;
import java.util.List;

/** Reads a connection's first bytes to tell HTTP/2 with prior knowledge from HTTP/1. */
final class ProtocolChoice extends ByteToMessageDecoder {
  private static final int MAX_STREAMS = 1000;

  /**
   * Past this a connection is closed with all its streams. Each cancelled call is a reset, and so
   * is a message for a refused one, so Netty's 200 in 30 s would be reached by ordinary callers.
   */
  private static final int MAX_RESETS_A_SECOND = 5 * MAX_STREAMS;

  private final Listener listener;

  ProtocolChoice(Listener listener) {
    this.listener = listener;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (in.readableBytes() < 4) {
      return;
    }
    Channel channel = context.channel();
    String address =
        NetUtil.toAddressString(((InetSocketAddress) channel.remoteAddress()).getAddress());
    if (in.toString(in.readerIndex(), 4, UTF_8).equals("PRI ")) {
      installHttp2(channel, address);
    } else {
      new Http1Caller(channel, listener, address).install();
    }
    context.pipeline().remove(this);
  }

  private void installHttp2(Channel channel, String address) {
    // One unit was charged when the connection was accepted.
    listener.charge(channel, Listener.HTTP2_UNITS - 1);
    Http2Settings settings =
        Http2Settings.defaultSettings()
            .maxConcurrentStreams(MAX_STREAMS)
            .maxHeaderListSize(Transport.MAX_HEADER_BYTES);
    var streams =
        new ChannelInitializer<Channel>() {
          @Override
          protected void initChannel(Channel stream) {
            listener.charge(stream, 1);
            stream
                .pipeline()
                .addLast(new StreamCodec(true), new Http2Caller(stream, listener, address));
          }
        };
    channel
        .pipeline()
        .addLast(
            Transport.sharedFlushes(),
            Http2FrameCodecBuilder.forServer()
                .initialSettings(settings)
                .decoderEnforceMaxRstFramesPerWindow(MAX_RESETS_A_SECOND, 1)
                .encoderEnforceMaxRstFramesPerWindow(MAX_RESETS_A_SECOND, 1)
                .gracefulShutdownTimeoutMillis(0)
                .build(),
            new Http2MultiplexHandler(streams),
            new ChannelInboundHandlerAdapter() {
              @Override
              public void channelRead(ChannelHandlerContext context, Object frame) {
                ReferenceCountUtil.release(frame);
              }

              @Override
              public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                Sockets.fail(channel, cause);
              }
            });
    // Room for every stream's own window, or one waiting upload would stall the other streams.
    int window = MAX_STREAMS * Http2CodecUtil.DEFAULT_WINDOW_SIZE;
    Sockets.writeAndFlush(channel, new DefaultHttp2WindowUpdateFrame(window));
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    Sockets.fail(context.channel(), cause);
  }
}
