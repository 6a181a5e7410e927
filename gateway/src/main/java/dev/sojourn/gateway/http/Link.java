package dev.sojourn.gateway.http;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.util.ReferenceCountUtil;
import org.jspecify.annotations.Nullable;

/** What carries one request to an upstream server: an HTTP/1 connection, or an HTTP/2 stream. */
abstract class Link extends ChannelInboundHandlerAdapter {
  final Channel channel;
  @Nullable LinkUser user;

  /** Whether any byte of an answer to the current request has come. */
  boolean answerBegun;

  Link(Channel channel) {
    this.channel = channel;
  }

  /** Writes a request's head, and what is at hand of its body. */
  abstract void begin(HttpRequest head, @Nullable HttpContent body);

  abstract void write(HttpContent part);

  /** Ends the use. A link that is not clean may have a part of a message in it, and is closed. */
  abstract void release(boolean clean);

  /** Whether the link was lost in the way that a server's closing of a used connection explains. */
  abstract boolean wasStale();

  /** Notes that the answer was an error, after which some servers close without saying so. */
  void distrust() {}

  /** Tells the server that no more will come, if its answer can still be read after that. */
  boolean halfClose() {
    return false;
  }

  /** The code with which the server reset the stream, if it did. */
  @Nullable Http2Error resetCode() {
    return null;
  }

  void becomeTunnel() {
    throw new IllegalStateException("Only HTTP/1 connections can be upgraded");
  }

  final void flush() {
    channel.flush();
  }

  final boolean isWritable() {
    return channel.isWritable();
  }

  final void setReading(boolean reading) {
    channel.config().setAutoRead(reading);
  }

  final void deliver(HttpObject part, boolean valid) {
    if (user != null && valid && !part.decoderResult().isFailure()) {
      user.responsePart(part);
    } else {
      ReferenceCountUtil.release(part);
      Sockets.close(channel);
      lose();
    }
  }

  final void lose() {
    if (user != null) {
      user.lost();
    }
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
}
