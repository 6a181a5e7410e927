package dev.sojourn.gateway.http;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http2.Http2Error;
import org.jspecify.annotations.Nullable;

/** The side that a request came from: an HTTP/1 connection, or one stream of an HTTP/2 one. */
abstract class Caller extends ChannelInboundHandlerAdapter {
  final Channel channel;
  final Listener listener;
  final String address;

  /** The request being received or answered. */
  @Nullable Exchange exchange;

  private boolean announced;

  Caller(Channel channel, Listener listener, String address) {
    this.channel = channel;
    this.listener = listener;
    this.address = address;
  }

  abstract boolean isHttp2();

  /** Writes a response's head, or a whole response, framed as this caller's protocol needs. */
  abstract void writeHead(HttpResponse head);

  /** Writes and flushes the end of the response, after which the exchange is over. */
  abstract void writeLast(LastHttpContent last);

  /** Ends the exchange so that the caller cannot take what it has for a whole response. */
  abstract void abort(Http2Error code);

  /** Runs the task once the response just ended has left the gateway's memory, sent or not. */
  abstract void afterResponse(Runnable task);

  /** Called once the exchange has told everyone of its end, so that the next one may begin. */
  void next() {}

  /** From here on, bytes pass in both directions as they are. */
  void becomeTunnel() {
    throw new IllegalStateException("Only HTTP/1 connections can be upgraded");
  }

  void write(HttpObject part) {
    Sockets.write(channel, part);
  }

  void setReading(boolean reading) {
    channel.config().setAutoRead(reading);
  }

  final void begin(HttpRequest head) {
    exchange = new Exchange(this, head, listener.transport);
    announced = false;
  }

  /** Waits for the end of the read, so that a small request is decided and sent in one piece. */
  final void announce() {
    Exchange current = exchange;
    if (current != null && !announced) {
      announced = true;
      listener.handle(current);
      current.settle();
    }
  }

  final void requestPart(HttpContent part) {
    if (exchange == null) {
      part.release();
      return;
    }
    exchange.requestPart(part);
    if (part instanceof LastHttpContent) {
      announce();
    }
  }

  /** Ends the exchange in progress because its body is malformed. */
  final void refuseBody() {
    if (exchange != null) {
      announced = true;
      exchange.callerFailed(ErrorReply.badRequest("The request body is not validly chunked."));
    } else {
      // It has been answered, but where the next request begins is no longer known.
      Sockets.closeAfterWrites(channel);
    }
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    announce();
    if (exchange != null) {
      exchange.flushRequest();
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    if (exchange != null) {
      exchange.callerWritabilityChanged();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    Exchange current = exchange;
    exchange = null;
    if (current != null) {
      current.callerLeft();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    Sockets.fail(channel, cause);
  }
}
