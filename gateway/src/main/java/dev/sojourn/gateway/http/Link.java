package dev.sojourn.gateway.http;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.HttpObject;
import io.netty.util.ReferenceCountUtil;
import org.jspecify.annotations.Nullable;

/** A connection to an upstream server, which carries one request at a time. */
abstract class Link extends ChannelInboundHandlerAdapter {
  /** Shorter than servers keep theirs (2 s and up), so that a request never meets their close. */
  private static final double IDLE_SECONDS = 1;

  final Channel connection;
  private final Upstream upstream;
  @Nullable LinkUser user;
  boolean reusable = true;
  double idleSince;

  Link(Channel connection, Upstream upstream, LinkUser firstUser) {
    this.connection = connection;
    this.upstream = upstream;
    this.user = firstUser;
  }

  /** Makes the link ready for a request, and tells the user. */
  abstract void lend(LinkUser borrower);

  /** Where the current request's messages go. */
  abstract Channel messages();

  void becomeTunnel() {
    throw new IllegalStateException("Only HTTP/1 connections can be upgraded");
  }

  void write(HttpObject part) {
    Sockets.write(messages(), part);
  }

  final void flush() {
    messages().flush();
  }

  final boolean isWritable() {
    return messages().isWritable();
  }

  final void setReading(boolean reading) {
    messages().config().setAutoRead(reading);
  }

  /** Ends the use. A link that is not clean may have a part of a message in it, and is closed. */
  void release(boolean clean) {
    user = null;
    if (clean && reusable && connection.isActive() && !upstream.isRetired()) {
      setReading(true);
      idleSince = upstream.transport.now();
      upstream.keep(this);
    } else {
      Sockets.close(connection);
    }
  }

  final boolean isFresh(double now) {
    return reusable && connection.isActive() && now - idleSince < IDLE_SECONDS;
  }

  final void sweep(double now) {
    if (user != null) {
      user.checkDeadline(now);
    } else if (!isFresh(now)) {
      Sockets.close(connection);
    }
  }

  final void deliver(HttpObject part) {
    if (user == null || part.decoderResult().isFailure()) {
      ReferenceCountUtil.release(part);
      reusable = false;
      Sockets.close(connection);
      lose();
    } else {
      user.responsePart(part);
    }
  }

  final void lose() {
    reusable = false;
    if (user != null) {
      user.lost();
    }
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    upstream.opened(this);
    lend(requireNonNull(user));
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    if (user != null) {
      user.responsePaused();
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    if (user != null) {
      user.writabilityChanged();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    upstream.closed(this);
    lose();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    Sockets.fail(connection, cause);
  }
}
