package dev.sojourn.gateway.http;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseEncoder;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.util.NetUtil;
import io.netty.util.ReferenceCountUtil;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;

/** An HTTP/1.0 or 1.1 connection, whose requests are served one after another. */
final class Http1Caller extends Caller {
  /** Closing on unread input resets the connection, which may destroy an answer on its way. */
  private static final double LINGER_SECONDS = 2;

  /** Makes 30 s in all for a caller who goes on sending, as in nginx. */
  private static final int MAX_LINGERS = 15;

  /** What a decoded part of a pipelined request takes in memory, besides its text. */
  private static final int PART_BYTES = 1024;

  private final RequestDecoder decoder = new RequestDecoder();
  private final HttpResponseEncoder encoder =
      new HttpResponseEncoder() {
        @Override
        protected boolean isContentAlwaysEmpty(HttpResponse response) {
          return headRequest || super.isContentAlwaysEmpty(response);
        }
      };

  /** Pipelined input. Reading pauses while there is any, so it never exceeds one read. */
  private final ArrayDeque<HttpObject> backlog = new ArrayDeque<>(0);

  private boolean headRequest;
  private boolean http10;
  private boolean keepAlive;
  private boolean receiving;
  private boolean closing;
  private boolean heard;
  private boolean tunnel;
  private boolean replaying;
  private int unitsCharged;

  Http1Caller(Channel channel, Listener listener, String address) {
    super(channel, listener, address);
  }

  void install() {
    channel.pipeline().addLast(decoder, encoder, this);
  }

  @Override
  boolean isHttp2() {
    return false;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (closing) {
      ReferenceCountUtil.release(message);
    } else if (message instanceof ByteBuf bytes) {
      requestPart(new DefaultHttpContent(bytes));
    } else if (backlog.isEmpty() && canTake()) {
      take((HttpObject) message);
    } else {
      backlog.add((HttpObject) message);
      setReading(false);
    }
  }

  private boolean canTake() {
    return receiving || (exchange == null && channel.isWritable());
  }

  private void take(HttpObject part) {
    if (part instanceof HttpRequest head) {
      takeHead(head);
    } else if (part.decoderResult().isFailure()) {
      ReferenceCountUtil.release(part);
      refuseBody();
    } else {
      receiving = !(part instanceof LastHttpContent);
      requestPart((HttpContent) part);
    }
  }

  private void takeHead(HttpRequest head) {
    receiving = true;
    headRequest = head.method().equals(HttpMethod.HEAD);
    http10 = head.protocolVersion().minorVersion() == 0;
    ErrorReply fault = RequestHead.check(head);
    if (fault != null) {
      ReferenceCountUtil.release(head);
      refuseAndClose(fault);
      return;
    }
    keepAlive = HttpUtil.isKeepAlive(head);
    if (http10) {
      modernize(head.headers());
    }
    head.setProtocolVersion(HttpVersion.HTTP_1_1);
    begin(head);
  }

  /** HTTP/1.0 needs no host, and has no interim answers to upgrade or to continue with. */
  private void modernize(HttpHeaders headers) {
    headers.remove(HttpHeaderNames.UPGRADE).remove(HttpHeaderNames.EXPECT);
    if (!headers.contains(HttpHeaderNames.HOST)) {
      var local = (InetSocketAddress) channel.localAddress();
      headers.set(HttpHeaderNames.HOST, NetUtil.toSocketAddressString(local));
    }
  }

  private void refuseAndClose(ErrorReply error) {
    FullHttpResponse response = error.toHttp();
    keepAlive = false;
    writeHead(response);
    writeLast(response);
  }

  @Override
  void writeHead(HttpResponse head) {
    head.setProtocolVersion(HttpVersion.HTTP_1_1);
    HttpHeaders headers = head.headers();
    int status = head.status().code();
    if (status >= 200) {
      boolean framed =
          headers.contains(HttpHeaderNames.CONTENT_LENGTH)
              || headRequest
              || status == 204
              || status == 304;
      if (!framed && !http10) {
        headers.set(HttpHeaderNames.TRANSFER_ENCODING, HttpHeaderValues.CHUNKED);
      }
      keepAlive &= (framed || !http10) && !listener.isWindingDown() && !answersEarly(status);
      if (!keepAlive) {
        headers.set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE);
      } else if (http10) {
        headers.set(HttpHeaderNames.CONNECTION, HttpHeaderValues.KEEP_ALIVE);
      }
    } else if (http10) {
      return;
    }
    // The body of a whole final response follows through writeLast.
    write(
        head instanceof FullHttpResponse && status >= 200
            ? new DefaultHttpResponse(HttpVersion.HTTP_1_1, head.status(), headers)
            : head);
  }

  /**
   * After an error the rest of the body is not wanted, and the caller must learn that now. A caller
   * who was never invited to send it may do so or not, so nothing can follow it.
   */
  private boolean answersEarly(int status) {
    return receiving && (status >= 300 || (exchange != null && exchange.expectsContinue()));
  }

  @Override
  void writeLast(LastHttpContent last) {
    exchange = null;
    if (tunnel) {
      closing = true;
      Sockets.closeAfterWrites(channel);
      return;
    }
    LastHttpContent end =
        last instanceof FullHttpResponse
            ? new DefaultLastHttpContent(last.content(), last.trailingHeaders())
            : last;
    if (keepAlive) {
      Sockets.writeAndFlush(channel, end);
    } else {
      closing = true;
      channel.writeAndFlush(end).addListener(written -> closeGently());
    }
  }

  @Override
  void abort(Http2Error code) {
    channel.flush();
    if (http10) {
      // To this caller, a regular close may be the end of the body.
      Sockets.reset(channel);
    } else {
      Sockets.close(channel);
    }
  }

  @Override
  void afterResponse(Runnable task) {
    channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(written -> task.run());
  }

  private void closeGently() {
    if (channel.isActive() && (receiving || !backlog.isEmpty())) {
      Sockets.shutdownOutput(channel);
      super.setReading(true);
      linger(MAX_LINGERS);
    } else {
      Sockets.close(channel);
    }
  }

  /** Many clients read no answer before they have sent their whole body. */
  private void linger(int timesLeft) {
    heard = false;
    listener.transport.after(
        LINGER_SECONDS,
        () -> {
          if (heard && timesLeft > 1 && channel.isActive()) {
            linger(timesLeft - 1);
          } else {
            Sockets.close(channel);
          }
        });
  }

  /** Whether a request is on its way in, or the caller still sends one that has been answered. */
  boolean isMidway() {
    return receiving || !backlog.isEmpty() || (!tunnel && decoder.isMidway());
  }

  @Override
  void next() {
    if (replaying || closing) {
      return;
    }
    replaying = true;
    boolean replayed = false;
    while (!backlog.isEmpty() && !closing && canTake()) {
      take(backlog.remove());
      replayed = true;
    }
    if (replayed) {
      announce();
    }
    replaying = false;
    setReading(exchange == null || exchange.wantsBody());
  }

  @Override
  void setReading(boolean reading) {
    super.setReading(reading && backlog.isEmpty());
  }

  @Override
  void becomeTunnel() {
    Sockets.writeAndFlush(channel, LastHttpContent.EMPTY_LAST_CONTENT);
    tunnel = true;
    channel.pipeline().remove(encoder);
    channel.pipeline().remove(decoder);
  }

  @Override
  void write(HttpObject part) {
    Sockets.write(channel, tunnel ? ((HttpContent) part).content() : part);
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    super.channelReadComplete(context);
    heard = true;
    int bytes = (tunnel ? 0 : decoder.unfinishedBytes()) + backlog.size() * PART_BYTES;
    int before = unitsCharged;
    charge(channel.isActive() ? bytes / Listener.UNIT_BYTES : 0);
    if (unitsCharged > before && listener.isOverShare()) {
      if (exchange == null && !closing) {
        refuseAndClose(listener.refusal());
      }
      Sockets.close(channel);
    }
  }

  /** Input that is no request yet counts as further connections, or nothing would bound it. */
  private void charge(int units) {
    listener.share.take(units - unitsCharged);
    unitsCharged = units;
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    super.channelWritabilityChanged(context);
    if (exchange == null && !backlog.isEmpty()) {
      listener.transport.execute(this::next);
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    closing = true;
    charge(0);
    backlog.forEach(ReferenceCountUtil::release);
    backlog.clear();
    super.channelInactive(context);
  }
}
