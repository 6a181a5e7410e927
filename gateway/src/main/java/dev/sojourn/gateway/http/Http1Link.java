package dev.sojourn.gateway.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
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
import io.netty.handler.codec.http.LastHttpContent;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An HTTP/1.1 connection to an upstream server, which carries one request at a time. */
final class Http1Link extends Link {
  private final Upstream upstream;
  private final Http1Pool pool;
  private final Encoder encoder = new Encoder();
  private final Decoder decoder = new Decoder();

  /** How many requests it has carried to their end. */
  private long carried;

  private double idleSince;
  private double lentAt;
  private boolean reusable = true;
  private boolean distrusted;
  private boolean failed;
  private boolean headRequest;
  private boolean requestWritten;

  /** Whether the server reset the connection, and unread input does not explain that. */
  private boolean aborted;

  private boolean tunnel;

  Http1Link(Channel connection, Upstream upstream, Http1Pool pool, LinkUser firstUser) {
    super(connection);
    this.upstream = upstream;
    this.pool = pool;
    this.user = firstUser;
  }

  void install() {
    // A server may answer and close before it has read the request; its answer must still be read.
    channel.config().setAutoClose(false);
    channel.pipeline().addLast(decoder, encoder, this);
  }

  void lend(LinkUser borrower, double now) {
    user = borrower;
    lentAt = now;
    answerBegun = false;
    borrower.connected(this);
  }

  double idleSeconds(double now) {
    return now - idleSince;
  }

  /** Whether a request that cannot be repeated may be sent on this idle connection. */
  boolean isSafe(double now) {
    return !distrusted && upstream.keepAlive.isSafe(idleSeconds(now), now);
  }

  @Override
  void begin(HttpRequest head, @Nullable HttpContent body) {
    headRequest = head.method().equals(HttpMethod.HEAD);
    requestWritten = false;
    Sockets.write(channel, head);
    if (body != null) {
      write(body);
    }
  }

  @Override
  void write(HttpContent part) {
    requestWritten |= part instanceof LastHttpContent;
    Sockets.write(channel, tunnel ? part.content() : part);
  }

  @Override
  void distrust() {
    distrusted = true;
  }

  @Override
  boolean halfClose() {
    reusable = false;
    channel
        .writeAndFlush(Unpooled.EMPTY_BUFFER)
        .addListener(written -> Sockets.shutdownOutput(channel));
    return true;
  }

  @Override
  boolean wasStale() {
    return carried > 0 && !answerBegun;
  }

  @Override
  void release(boolean clean) {
    user = null;
    if (clean && reusable && !failed && channel.isActive() && !upstream.isRetired()) {
      carried++;
      setReading(true);
      idleSince = upstream.transport.now();
      pool.keep(this);
    } else {
      close(false);
    }
  }

  void close(boolean byReset) {
    reusable = false;
    if (byReset) {
      Sockets.reset(channel);
    } else {
      Sockets.close(channel);
    }
  }

  @Override
  void becomeTunnel() {
    tunnel = true;
    reusable = false;
    channel.pipeline().remove(encoder);
    channel.pipeline().remove(decoder);
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    pool.opened(this);
    lend(requireNonNull(user), upstream.transport.now());
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (message instanceof ByteBuf bytes) {
      deliver(new DefaultHttpContent(bytes), true);
    } else if (message instanceof HttpResponse head) {
      distrusted = false;
      reusable &= HttpUtil.isKeepAlive(head);
      if (carried == 0) {
        upstream.keepAlive.read(head.headers());
      }
      deliver(head, ResponseHead.isValid(head));
    } else {
      // A body without a length ends with the connection, but not with a reset (RFC 9112, 8).
      deliver((HttpObject) message, !aborted || channel.isActive());
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    pool.closed(this);
    // A server that closes after every answer fails each second request. A later one that dies
    // is more likely to have crashed its handler.
    if (reusable && !distrusted && carried > 0 && (user == null || (carried == 1 && wasStale()))) {
      double now = upstream.transport.now();
      upstream.keepAlive.closedAfter(idleSeconds(user == null ? now : lentAt), now);
    }
    lose();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof IOException) {
      // After a failed write the reading side goes on; after a failed read Netty closes by itself.
      aborted |= requestWritten && !failed;
      failed = true;
    } else {
      Sockets.fail(channel, cause);
    }
  }

  /** Netty's encoder, but for the target: that has one character for each byte that came. */
  private static final class Encoder extends HttpRequestEncoder {
    private static final byte[] VERSION = " HTTP/1.1\r\n".getBytes(ISO_8859_1);

    @Override
    protected void encodeInitialLine(ByteBuf line, HttpRequest request) {
      ByteBufUtil.copy(request.method().asciiName(), line);
      line.writeByte(' ').writeCharSequence(request.uri(), ISO_8859_1);
      line.writeBytes(VERSION);
    }
  }

  /** Netty's decoder, which also keeps what follows an answer from being taken for the next. */
  private final class Decoder extends HttpResponseDecoder {
    private boolean interim;

    Decoder() {
      // A line may end in LF alone (RFC 9112, 2.2). That is safe, as each is written anew.
      super(Transport.decoding().setStrictLineParsing(false));
    }

    @Override
    protected boolean isContentAlwaysEmpty(HttpMessage response) {
      interim = ((HttpResponse) response).status().code() < 200;
      return headRequest || interim || super.isContentAlwaysEmpty(response);
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out)
        throws Exception {
      if (user == null) {
        in.skipBytes(in.readableBytes());
        close(false);
        return;
      }
      answerBegun = true;
      super.decode(context, in, out);
      if (!interim && !out.isEmpty() && out.get(out.size() - 1) instanceof LastHttpContent) {
        reusable &= !in.isReadable();
      }
    }
  }
}
