package dev.sojourn.gateway.http;

import static java.util.Objects.requireNonNull;

import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http2.Http2Error;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One request and its response. It is held until its owner forwards, answers or refuses it. */
public final class Exchange {
  /** Reading goes on this far while a request waits, which is how a caller's leaving is noticed. */
  private static final int READ_AHEAD_BYTES = 16 * 1024;

  final Caller caller;
  final Transport transport;
  final HeldBody body = new HeldBody();
  private final HttpRequest head;
  private final double arrival;

  /** When a gRPC caller stops waiting; infinite for any other. */
  final double expiry;

  private Alarm expiryAlarm = Alarm.NONE;

  /** Whether it has been sent a second time, which may happen only once. */
  boolean repeated;

  private boolean expectsContinue;
  private int readAhead = READ_AHEAD_BYTES;
  private @Nullable Runnable whenRead;
  private @Nullable ExchangeListener listener;
  private @Nullable Forwarding forwarding;
  private boolean over;

  Exchange(Caller caller, HttpRequest head, Transport transport) {
    this.caller = caller;
    this.head = head;
    this.transport = transport;
    this.arrival = transport.now();
    HopHeaders.cleanRequest(head.headers());
    expectsContinue =
        head.headers().contains(HttpHeaderNames.EXPECT, HttpHeaderValues.CONTINUE, true);
    expiry = isGrpc() ? arrival + GrpcTimeout.read(head.headers()) : Double.POSITIVE_INFINITY;
  }

  /** The request line and the end-to-end headers, which may be changed until it is forwarded. */
  public HttpRequest head() {
    return head;
  }

  /** The only thread that may use this exchange. */
  public Transport transport() {
    return transport;
  }

  /** The request's path, without its query. */
  public String path() {
    int query = head.uri().indexOf('?');
    return query < 0 ? head.uri() : head.uri().substring(0, query);
  }

  /** When the head arrived, on the transport's clock. */
  public double arrival() {
    return arrival;
  }

  public boolean isGrpc() {
    if (!caller.isHttp2()) {
      return false;
    }
    String type = head.headers().get(HttpHeaderNames.CONTENT_TYPE, "");
    return type.startsWith("application/grpc") && !type.startsWith("application/grpc-web");
  }

  boolean isWebSocket() {
    return !caller.isHttp2() && head.headers().contains(HttpHeaderNames.UPGRADE);
  }

  public void addForwardingHeaders() {
    HopHeaders.addForwarding(head.headers(), caller.address);
  }

  public void reportTo(ExchangeListener listener) {
    this.listener = listener;
  }

  /** About the most memory that the request can take while it is held, with so much of its body. */
  public long weight(int bodyLimit) {
    long bytes = head.uri().length();
    for (var headers = head.headers().iteratorCharSequence(); headers.hasNext(); ) {
      var header = headers.next();
      bytes +=
          header.getKey().length() + header.getValue().length() + LimitedHeaders.OVERHEAD_BYTES;
    }
    if (body.isComplete()) {
      return bytes + body.size();
    }
    long most = Math.max(bodyLimit, READ_AHEAD_BYTES) + (long) Transport.READ_BYTES;
    return bytes + Math.min(most, HttpUtil.getContentLength(head, most));
  }

  /** Holds the body until it is whole or larger than the limit, and then runs the task. */
  public void readBody(int limit, Runnable task) {
    readAhead = limit;
    whenRead = task;
    inviteBody();
    caller.setReading(wantsBody());
    runIfRead();
  }

  /** The body, if it is all held. */
  public Optional<byte[]> wholeBody() {
    return body.isComplete() ? Optional.of(body.copy()) : Optional.empty();
  }

  /**
   * Streams the request to a pod and its response back. A pod that has a whole request may work on
   * it whether or not anyone waits, so the listener hears when it is done even if the caller has
   * left. A gRPC call is cancelled instead.
   *
   * @param deadline when the response must have begun; progress of the request's body moves it
   * @param patience how long a message that is under way may stand still, in seconds
   */
  public void forward(Upstream upstream, double deadline, double patience) {
    send(upstream, deadline, patience, false);
  }

  /** As {@link #forward}, to another gateway, which must learn at once if the caller leaves. */
  public void relay(Upstream upstream, double deadline, double patience) {
    send(upstream, deadline, patience, true);
  }

  private void send(Upstream upstream, double deadline, double patience, boolean relayed) {
    whenRead = null;
    expiryAlarm.cancel();
    forwarding =
        new Forwarding(this, requireNonNull(listener), upstream, deadline, patience, relayed);
    forwarding.open();
  }

  /** Answers with an error. A pod that has the whole request keeps it until it is done. */
  public void refuse(ErrorReply error) {
    Forwarding current = forwarding;
    if (current != null && current.isResponding()) {
      current.fail(error);
      return;
    }
    answerWith(error);
    if (current != null) {
      current.callerRefused();
    }
  }

  void answerWith(ErrorReply error) {
    respond(isGrpc() ? error.toGrpc() : error.toHttp());
  }

  /** Answers a held request. Does nothing if the caller has left. */
  public void respond(FullHttpResponse response) {
    if (over) {
      response.release();
      return;
    }
    if (head.method().equals(HttpMethod.HEAD)) {
      response.content().clear();
    }
    caller.writeHead(response);
    finish(response);
    caller.next();
  }

  /** Also runs the task, once the response has been sent or dropped. */
  public void respond(FullHttpResponse response, Runnable whenGone) {
    boolean wanted = !over;
    respond(response);
    if (wanted) {
      caller.afterResponse(whenGone);
    } else {
      whenGone.run();
    }
  }

  void finish(LastHttpContent last) {
    close();
    caller.writeLast(last);
  }

  /** Ends the caller's part in the exchange. */
  void close() {
    over = true;
    whenRead = null;
    expiryAlarm.cancel();
    body.discard();
  }

  /** Whether the caller has been answered, or has left. */
  public boolean isOver() {
    return over;
  }

  void hold() {
    forwarding = null;
    watchExpiry();
  }

  /** While it is forwarded, the sweep of its link does this without a timer. */
  private void watchExpiry() {
    if (expiry < Double.POSITIVE_INFINITY && forwarding == null && !over) {
      expiryAlarm.cancel();
      expiryAlarm =
          transport.after(
              expiry - transport.now(), () -> callerFailed(ErrorReply.DEADLINE_EXCEEDED));
    }
  }

  /**
   * Since when the rest of the body has been up to the caller, as the request is about to be sent.
   * That is since its arrival, unless the gateway had stopped reading or had not yet invited the
   * body. A gRPC caller may leave its request open while it waits for an answer, so the time in the
   * queue is never put down to it.
   */
  double bodyAwaitedSince(double now) {
    return expectsContinue || body.size() > readAhead || isGrpc() ? now : arrival;
  }

  /** Whether the caller has asked for {@code 100 Continue}, and has not had it. */
  boolean expectsContinue() {
    return expectsContinue;
  }

  /** Meets the caller's expectation, after which no server need hear of it. */
  void inviteBody() {
    if (expectsContinue) {
      expectsContinue = false;
      head.headers().remove(HttpHeaderNames.EXPECT);
      if (!body.isComplete() && !over) {
        caller.writeHead(Replies.interim(HttpResponseStatus.CONTINUE, new DefaultHttpHeaders()));
        caller.channel.flush();
      }
    }
  }

  void requestPart(HttpContent part) {
    if (over) {
      part.release();
    } else if (forwarding != null && forwarding.isConnected()) {
      forwarding.send(part);
    } else {
      body.add(part);
      if (!wantsBody()) {
        caller.setReading(false);
      }
      runIfRead();
    }
  }

  private void runIfRead() {
    Runnable task = whenRead;
    if (task != null && (body.isComplete() || body.size() > readAhead)) {
      whenRead = null;
      task.run();
    }
  }

  boolean wantsBody() {
    if (forwarding != null && forwarding.isConnected()) {
      return forwarding.wantsBody();
    }
    return body.isComplete() || body.size() <= readAhead;
  }

  /** Called once the owner has seen the request, which may now be held for long. */
  void settle() {
    body.compact();
    watchExpiry();
  }

  void flushRequest() {
    if (forwarding != null) {
      forwarding.flushRequest();
    }
  }

  void callerWritabilityChanged() {
    if (forwarding != null && !over) {
      forwarding.callerWritabilityChanged();
    }
  }

  void callerFailed(ErrorReply error) {
    if (forwarding != null && forwarding.isResponding()) {
      caller.abort(Http2Error.PROTOCOL_ERROR);
    } else if (!over) {
      answerWith(error);
      tellOfLeaving();
    }
  }

  void callerLeft() {
    if (!over) {
      close();
      tellOfLeaving();
    }
  }

  private void tellOfLeaving() {
    if (forwarding != null) {
      forwarding.callerLeft();
    } else if (listener != null) {
      listener.abandoned();
    }
  }
}
