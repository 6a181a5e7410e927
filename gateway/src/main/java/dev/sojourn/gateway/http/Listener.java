package dev.sojourn.gateway.http;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpResponseEncoder;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http2.DefaultHttp2GoAwayFrame;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2FrameCodec;
import io.netty.util.ReferenceCountUtil;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** The callers' connections that a {@link Port} has dealt to one thread. */
public final class Listener {
  /** The memory that one unit of the budget of connections stands for. */
  static final int UNIT_BYTES = 8 * 1024;

  /** What an HTTP/2 connection takes without its streams: it may hold a whole unfinished head. */
  public static final int HTTP2_UNITS = 1 + Transport.MAX_HEADER_BYTES / UNIT_BYTES;

  /** Longer than load balancers keep theirs, so that it is they who close an idle connection. */
  private static final double IDLE_SECONDS = 620;

  private static final double FIRST_REQUEST_SECONDS = 60;
  private static final double REFUSED_SECONDS = 1;

  /** When draining, how long a caller has to begin a last request, and to finish its head. */
  private static final double QUIET_SECONDS = 1;

  private static final double MIDWAY_SECONDS = 10;
  private static final double DRAIN_POLL_SECONDS = 0.05;

  final Transport transport;
  final Budget.Share share;
  private final Consumer<Exchange> handler;
  private final Runnable onRefusal;

  /** Each open connection, with the time at which it is closed unless it is seen in use. */
  private final Map<Channel, Double> connections = new HashMap<>();

  private final Set<Channel> used = new HashSet<>();

  private Alarm sweep = Alarm.NONE;
  private boolean windingDown;
  private boolean draining;

  Listener(
      Transport transport, Budget.Share share, Consumer<Exchange> handler, Runnable onRefusal) {
    this.onRefusal = onRefusal;
    this.transport = transport;
    this.share = share;
    this.handler = handler;
  }

  void accept(Channel channel) {
    if (!share.allows(1)) {
      turnAway(channel);
      return;
    }
    if (connections.isEmpty()) {
      sweep = transport.every(10, this::closeIdle);
    }
    charge(channel, 1);
    connections.put(channel, transport.now() + FIRST_REQUEST_SECONDS);
    channel.closeFuture().addListener(closed -> forget(channel));
    channel.pipeline().addLast(new ProtocolChoice(this));
  }

  /** Answers without decoding anything, so that a refused connection holds no buffer. */
  private void turnAway(Channel channel) {
    Alarm limit = transport.after(REFUSED_SECONDS, () -> Sockets.close(channel));
    channel.closeFuture().addListener(closed -> limit.cancel());
    channel
        .pipeline()
        .addLast(
            new HttpResponseEncoder(),
            new ChannelInboundHandlerAdapter() {
              private boolean answered;

              @Override
              public void channelRead(ChannelHandlerContext context, Object bytes) {
                ReferenceCountUtil.release(bytes);
                if (!answered) {
                  answered = true;
                  FullHttpResponse error = refusal().toHttp();
                  HttpUtil.setKeepAlive(error, false);
                  Sockets.writeAndFlush(channel, error);
                }
              }

              @Override
              public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                Sockets.fail(channel, cause);
              }
            });
  }

  private void forget(Channel channel) {
    connections.remove(channel);
    used.remove(channel);
    if (connections.isEmpty()) {
      sweep.cancel();
    }
  }

  void charge(Channel channel, int units) {
    share.take(units);
    channel.closeFuture().addListener(closed -> share.giveBack(units));
  }

  /** Counts a request that is over the budget, and gives its answer. */
  ErrorReply refusal() {
    onRefusal.run();
    return ErrorReply.TOO_MANY_CONNECTIONS;
  }

  boolean isOverShare() {
    return !share.allows(0);
  }

  void handle(Exchange exchange) {
    Channel channel = exchange.caller.channel;
    used.add(exchange.caller.isHttp2() ? channel.parent() : channel);
    handler.accept(exchange);
  }

  private void closeIdle() {
    double now = transport.now();
    for (Channel channel : List.copyOf(connections.keySet())) {
      if (used.remove(channel) || isBusy(channel)) {
        connections.put(channel, now + IDLE_SECONDS);
      } else if (connections.getOrDefault(channel, now) < now) {
        Sockets.close(channel);
      }
    }
  }

  private static boolean isBusy(Channel channel) {
    Http2FrameCodec http2 = channel.pipeline().get(Http2FrameCodec.class);
    if (http2 != null) {
      return http2.connection().numActiveStreams() > 0;
    }
    Http1Caller http1 = channel.pipeline().get(Http1Caller.class);
    return http1 != null && http1.exchange != null;
  }

  /** Whether any request is unanswered, or any answer is not yet handed to the kernel. */
  boolean isBusy() {
    return connections.keySet().stream()
        .anyMatch(channel -> draining || isBusy(channel) || hasUnsentBytes(channel));
  }

  private static boolean hasUnsentBytes(Channel channel) {
    return channel.bytesBeforeUnwritable() < channel.config().getWriteBufferHighWaterMark();
  }

  boolean isWindingDown() {
    return windingDown;
  }

  /** Goes on serving, but asks callers to take their next request to a new connection. */
  void windDown() {
    windingDown = true;
    for (Channel channel : List.copyOf(connections.keySet())) {
      if (channel.pipeline().get(Http2FrameCodec.class) != null) {
        // Streams that are already on their way are still served.
        var goAway =
            new DefaultHttp2GoAwayFrame(Http2Error.NO_ERROR).setExtraStreamIds(Integer.MAX_VALUE);
        channel.writeAndFlush(goAway).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
      }
    }
  }

  /**
   * Closes each connection once it is idle. The check and the close are one step on the thread that
   * reads it, so a request is either served or has not begun to arrive.
   */
  void drain() {
    if (!draining) {
      draining = true;
      windDown();
      double since = transport.now();
      transport.after(QUIET_SECONDS, () -> closeDrained(since));
    }
  }

  private void closeDrained(double since) {
    boolean patient = transport.now() - since < MIDWAY_SECONDS;
    for (Channel channel : List.copyOf(connections.keySet())) {
      Http1Caller http1 = channel.pipeline().get(Http1Caller.class);
      if (isBusy(channel)
          || hasUnsentBytes(channel)
          || (patient && http1 != null && http1.isMidway())) {
        continue;
      }
      if (channel.pipeline().get(Http2FrameCodec.class) != null) {
        // This names the last stream that was served, so a client can repeat any later one.
        channel
            .writeAndFlush(new DefaultHttp2GoAwayFrame(Http2Error.NO_ERROR))
            .addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
      }
      Sockets.close(channel);
    }
    if (!connections.isEmpty()) {
      transport.after(DRAIN_POLL_SECONDS, () -> closeDrained(since));
    }
  }

  void close() {
    List.copyOf(connections.keySet()).forEach(Sockets::close);
  }
}
