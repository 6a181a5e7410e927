package dev.sojourn.gateway.http;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http2.DefaultHttp2WindowUpdateFrame;
import io.netty.handler.codec.http2.Http2CodecUtil;
import io.netty.handler.codec.http2.Http2FrameCodec;
import io.netty.handler.codec.http2.Http2FrameCodecBuilder;
import io.netty.handler.codec.http2.Http2GoAwayFrame;
import io.netty.handler.codec.http2.Http2MultiplexHandler;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.codec.http2.Http2SettingsFrame;
import io.netty.handler.codec.http2.Http2StreamChannel;
import io.netty.handler.codec.http2.Http2StreamChannelBootstrap;
import io.netty.util.ReferenceCountUtil;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A cleartext HTTP/2 connection to an upstream server, which many requests share.
 *
 * <p>They are strangers, so none may hold up or end another. No stream is opened before the server
 * has said how many it allows. The window for answers has room for every stream's own, so a caller
 * who does not read stops only its own answer. While uploads have used up the server's window, new
 * requests take another connection. And a connection on which many calls were cancelled takes no
 * more, before the server takes the resets for an attack and closes it.
 */
final class Http2Connection extends ChannelInboundHandlerAdapter {
  /** With the streams that are open by then, this stays under Netty's and Vert.x's 200 in 30 s. */
  private static final int MAX_RESETS = 90;

  /** Below the 2^30 identifiers that a client has. */
  private static final int MAX_REQUESTS = 1_000_000_000;

  private final Upstream upstream;
  private final Http2Pool pool;
  private final Http2FrameCodec codec =
      Http2FrameCodecBuilder.forClient()
          .initialSettings(
              Http2Settings.defaultSettings()
                  .pushEnabled(false)
                  .maxHeaderListSize(Transport.MAX_HEADER_BYTES))
          .gracefulShutdownTimeoutMillis(0)
          .build();
  private final Set<Http2Link> links = new HashSet<>();

  /** Those who came before the server's settings. */
  private final List<LinkUser> waiting = new ArrayList<>();

  private @Nullable Channel channel;
  private boolean ready;

  /** Whether it takes no more requests. */
  private boolean spent;

  private boolean closed;
  private int requests;
  private int resets;
  private double idleSince;

  Http2Connection(Upstream upstream, Http2Pool pool) {
    this.upstream = upstream;
    this.pool = pool;
  }

  void install(Channel created) {
    channel = created;
    created
        .pipeline()
        .addLast(
            Transport.sharedFlushes(),
            codec,
            new Http2MultiplexHandler(new ChannelInboundHandlerAdapter()),
            this);
  }

  boolean isUsed() {
    return requests > 0;
  }

  boolean isIdle() {
    return links.isEmpty() && waiting.isEmpty();
  }

  /** A stream that is paused outlives its connection, until it has been read to its end. */
  boolean isGone() {
    return closed && isIdle();
  }

  boolean isOpen() {
    return channel != null && channel.isActive();
  }

  /** Closes an idle connection that is too old for the user. */
  boolean hasRoomFor(LinkUser user, double now) {
    if (spent) {
      return false;
    }
    if (!ready) {
      return waiting.size() < pool.streamLimit;
    }
    if (links.isEmpty()
        && !upstream.keepAlive.isSafe(now - idleSince, now)
        && !user.isRepeatable()) {
      closeIfIdle();
      return false;
    }
    var http2 = codec.connection();
    return isOpen()
        && links.size() < streamLimit()
        && (links.isEmpty()
            || http2.remote().flowController().windowSize(http2.connectionStream()) > 0);
  }

  private int streamLimit() {
    return Math.min(Http2Pool.MAX_STREAMS, codec.connection().local().maxActiveStreams());
  }

  void take(LinkUser user) {
    if (!ready) {
      waiting.add(user);
      return;
    }
    // On the channel's own thread, the stream is opened before this returns.
    Http2StreamChannel stream = new Http2StreamChannelBootstrap(channel).open().getNow();
    if (stream == null) {
      spent = true;
      upstream.transport.execute(user::unreached);
      return;
    }
    var link = new Http2Link(stream, this, isUsed());
    spent |= ++requests >= MAX_REQUESTS;
    links.add(link);
    link.lend(user);
  }

  /** Whether the server has said that it did not, and will not, process the stream. */
  boolean hasRefused(int streamId) {
    var http2 = codec.connection();
    return http2.goAwayReceived() && streamId > http2.local().lastStreamKnownByPeer();
  }

  void countReset() {
    spent |= ++resets >= MAX_RESETS;
  }

  void streamClosed(Http2Link link) {
    links.remove(link);
    idleSince = upstream.transport.now();
    if (spent || upstream.isRetired()) {
      closeIfIdle();
    }
  }

  void closeIfIdle() {
    if (isIdle() && isOpen()) {
      spent = true;
      Sockets.close(requireNonNull(channel));
    }
  }

  void sweep(double now) {
    if (isIdle()) {
      if (spent || !ready || now - idleSince > KeepAlive.MAX_IDLE_SECONDS) {
        closeIfIdle();
      } else {
        upstream.keepAlive.stillOpenAfter(now - idleSince);
      }
      return;
    }
    List.copyOf(links).forEach(link -> link.sweep(now));
    List.copyOf(waiting).forEach(user -> user.checkDeadline(now));
    waiting.removeIf(LinkUser::hasEnded);
  }

  void unreached() {
    spent = true;
    closed = true;
    takeWaiting().forEach(LinkUser::unreached);
  }

  private List<LinkUser> takeWaiting() {
    List<LinkUser> users = waiting.stream().filter(user -> !user.hasEnded()).toList();
    waiting.clear();
    return users;
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    // Twice the sum, as Netty gives a window back only once half of it has been read.
    int window = 2 * Http2Pool.MAX_STREAMS * Http2CodecUtil.DEFAULT_WINDOW_SIZE;
    Sockets.writeAndFlush(context.channel(), new DefaultHttp2WindowUpdateFrame(window));
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object frame) {
    spent |= frame instanceof Http2GoAwayFrame;
    if (frame instanceof Http2SettingsFrame && !ready && !spent && streamLimit() > 0) {
      begin();
    }
    ReferenceCountUtil.release(frame);
  }

  private void begin() {
    ready = true;
    idleSince = upstream.transport.now();
    pool.streamLimit = streamLimit();
    for (LinkUser user : takeWaiting()) {
      if (links.size() < streamLimit() && !spent) {
        take(user);
      } else {
        pool.open(user, true, idleSince);
      }
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (!spent && ready && links.isEmpty()) {
      double now = upstream.transport.now();
      upstream.keepAlive.closedAfter(now - idleSince, now);
    }
    spent = true;
    closed = true;
    takeWaiting().forEach(LinkUser::lost);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    Sockets.fail(context.channel(), cause);
  }
}
