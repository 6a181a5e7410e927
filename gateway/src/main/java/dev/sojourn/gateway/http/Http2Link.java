package dev.sojourn.gateway.http;

import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2ResetFrame;
import io.netty.handler.codec.http2.Http2StreamChannel;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One stream of an HTTP/2 connection to an upstream server. */
final class Http2Link extends Link {
  private final Http2StreamChannel stream;
  private final Http2Connection connection;
  private final boolean reused;
  private boolean headRequest;
  private boolean finalHeadSeen;

  /** What the response's head has promised of the body and has not come; negative if nothing. */
  private long bytesDue = -1;

  private @Nullable Http2Error reset;

  Http2Link(Http2StreamChannel stream, Http2Connection connection, boolean reused) {
    super(stream);
    this.stream = stream;
    this.connection = connection;
    this.reused = reused;
  }

  void lend(LinkUser borrower) {
    user = borrower;
    // After a failed write, an answer that has come must still be read.
    stream.config().setAutoClose(false);
    stream.pipeline().addLast(new StreamCodec(false), this);
    borrower.connected(this);
  }

  @Override
  void begin(HttpRequest head, @Nullable HttpContent body) {
    headRequest = head.method().equals(HttpMethod.HEAD);
    if (body instanceof LastHttpContent last) {
      // As one message, so that a request without a body ends with its head.
      Sockets.write(
          stream,
          new DefaultFullHttpRequest(
              head.protocolVersion(),
              head.method(),
              head.uri(),
              last.content(),
              head.headers(),
              last.trailingHeaders(),
              false));
      return;
    }
    Sockets.write(stream, head);
    if (body != null) {
      write(body);
    }
  }

  @Override
  void write(HttpContent part) {
    if (reset == null) {
      Sockets.write(stream, part);
    } else {
      part.release();
    }
  }

  @Override
  boolean wasStale() {
    return !answerBegun
        && (resetCode() == Http2Error.REFUSED_STREAM
            || (reused && reset == null && !connection.isOpen()));
  }

  @Override
  @Nullable Http2Error resetCode() {
    return !answerBegun && connection.hasRefused(stream.stream().id())
        ? Http2Error.REFUSED_STREAM
        : reset;
  }

  /** A stream that has ended in both directions closes by itself. */
  @Override
  void release(boolean clean) {
    user = null;
    if (!clean || !answerBegun) {
      cancel();
    }
  }

  private void cancel() {
    if (stream.isOpen()) {
      connection.countReset();
      Sockets.close(stream);
    }
  }

  void sweep(double now) {
    if (user != null) {
      user.checkDeadline(now);
    } else {
      // The server has answered, and does not take the rest of the request.
      cancel();
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (message instanceof HttpObject part) {
      answerBegun = true;
      deliver(part, isInOrder(part));
    } else {
      ReferenceCountUtil.release(message);
    }
  }

  /** Netty lets a response through that has no head, or none of the body that it promised. */
  private boolean isInOrder(HttpObject part) {
    if (part instanceof HttpResponse head) {
      if (!ResponseHead.isValid(head)) {
        return false;
      }
      int code = head.status().code();
      if (code < 200) {
        return true;
      }
      finalHeadSeen = true;
      if (!headRequest && code != 204 && code != 304) {
        bytesDue = HttpUtil.getContentLength(head, -1L);
      }
    }
    if (part instanceof HttpContent content) {
      bytesDue -= content.content().readableBytes();
    }
    return finalHeadSeen && !(part instanceof LastHttpContent && bytesDue > 0);
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof Http2ResetFrame frame) {
      reset =
          Objects.requireNonNullElse(
              Http2Error.valueOf(frame.errorCode()), Http2Error.INTERNAL_ERROR);
    }
    ReferenceCountUtil.release(event);
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    connection.streamClosed(this);
    lose();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    // Otherwise a write has failed as the stream ended, and it closes once it has been read.
    if (reset == null && !(cause instanceof IOException && !connection.isOpen())) {
      Sockets.fail(stream, cause);
    }
  }
}
