package dev.sojourn.gateway.http;

import static java.util.Objects.requireNonNull;

import dev.sojourn.reports.Answer;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.util.ReferenceCountUtil;
import org.jspecify.annotations.Nullable;

/** One attempt to stream a request upstream and its response back, each at its reader's pace. */
final class Forwarding implements LinkUser {
  /** The most of a body that is kept so that it can be sent again. */
  private static final int MAX_REPEATED_BYTES = 2 * Transport.READ_BYTES;

  /** How long a pod has to invite or refuse a body. Some never do either; curl waits as long. */
  private static final double CONTINUE_SECONDS = 1;

  /**
   * A pod hears that its caller has left only once it has had the request for so long. Many servers
   * then close and work on, which frees the slot too early; a short request is not worth that.
   */
  private static final double SHORT_SECONDS = 0.5;

  private static final double NEVER = Double.POSITIVE_INFINITY;

  private final Exchange exchange;
  private final Caller caller;
  private final ExchangeListener listener;
  private final double patience;
  private final Upstream upstream;
  private final boolean relayed;
  private double deadline;

  private @Nullable Link link;

  /** Null until the exchange first has to wait for its caller, which most never do. */
  private @Nullable CallerWait callerWait;

  /** A copy of the body that has been sent, while there is one and it might be sent again. */
  private @Nullable HeldBody sentBody;

  private boolean mayRepeat;

  /** Whether the caller holds back its body until the server invites it. */
  private boolean awaitingContinue;

  private double continueAt = NEVER;
  private double tellOfLeavingAt = NEVER;
  private boolean toldOfLeaving;
  private boolean requestSent;
  private boolean unflushed;
  private boolean skippingInterim;
  private boolean unknownLength;
  private boolean bodyBegun;
  private boolean passingOn;
  private boolean statusInTrailers;
  private boolean ended;

  /** The response's status, or 0 before it. */
  private int status;

  private Answer answer = Answer.OK;

  /** See {@link Exchange#forward} for the deadline and the patience. */
  Forwarding(
      Exchange exchange,
      ExchangeListener listener,
      Upstream upstream,
      double deadline,
      double patience,
      boolean relayed) {
    this.exchange = exchange;
    this.caller = exchange.caller;
    this.listener = listener;
    this.deadline = deadline;
    this.patience = patience;
    this.upstream = upstream;
    this.relayed = relayed;
    this.mayRepeat = !exchange.repeated && RequestHead.isIdempotent(exchange.head());
  }

  void open() {
    boolean http2 = exchange.isGrpc() || (upstream.speaksHttp2() && !exchange.isWebSocket());
    upstream.open(http2, exchange.repeated, this);
  }

  @Override
  public boolean isRepeatable() {
    HeldBody body = exchange.body;
    return mayRepeat
        && (body.isComplete()
                ? body.size()
                : HttpUtil.getContentLength(exchange.head(), Long.MAX_VALUE))
            <= MAX_REPEATED_BYTES;
  }

  @Override
  public boolean hasEnded() {
    return ended;
  }

  boolean isConnected() {
    return link != null;
  }

  boolean isResponding() {
    return status != 0;
  }

  boolean wantsBody() {
    return link == null || (requestSent && status != 101) || link.isWritable();
  }

  @Override
  public void connected(Link connected) {
    if (ended) {
      connected.release(true);
      return;
    }
    link = connected;
    requestSent = exchange.body.isComplete();
    double now = requestSent ? 0 : exchange.transport.now();
    double awaitedSince = requestSent ? 0 : exchange.bodyAwaitedSince(now);
    boolean bodyAtHand = requestSent || exchange.body.size() > 0;
    awaitingContinue = exchange.expectsContinue() && !bodyAtHand;
    // A gateway answers the expectation itself, once the request has left its queue.
    continueAt =
        exchange.expectsContinue() && !requestSent && !relayed ? now + CONTINUE_SECONDS : NEVER;
    HttpRequest head = finalHead();
    connected.begin(head, bodyAtHand ? keep(exchange.body.take()) : null);
    connected.flush();
    if (!requestSent && !ended) {
      if (isCallersTurn()) {
        callerWait().begin(awaitedSince);
        callerWait().check(now);
      }
      caller.setReading(wantsBody());
    }
  }

  /** Writes into the head what is known only as it is sent. */
  private HttpRequest finalHead() {
    HttpRequest head = exchange.head();
    if (exchange.expiry < NEVER) {
      GrpcTimeout.write(head.headers(), exchange.expiry - exchange.transport.now());
    }
    if (requestSent) {
      exchange.inviteBody();
      if (caller.isHttp2() && !exchange.isGrpc() && !exchange.body.hasTrailers()) {
        // The caller did not choose chunks, and some servers cannot read them.
        head.headers().remove(HttpHeaderNames.TRANSFER_ENCODING);
        if (exchange.body.size() > 0 || !RequestHead.isIdempotent(head)) {
          HttpUtil.setContentLength(head, exchange.body.size());
        }
      }
    }
    return head;
  }

  /** Keeps a copy of a part of the body for as long as the request may be sent again. */
  private HttpContent keep(HttpContent part) {
    if (mayRepeat
        && !(exchange.body.isComplete() && part.equals(LastHttpContent.EMPTY_LAST_CONTENT))) {
      if (sentBody == null) {
        sentBody = new HeldBody();
      }
      if (sentBody.size() + part.content().readableBytes() > MAX_REPEATED_BYTES) {
        forgoRepeat();
      } else {
        sentBody.add(part.retainedDuplicate());
        sentBody.compact();
      }
    }
    return part;
  }

  private void forgoRepeat() {
    mayRepeat = false;
    if (sentBody != null) {
      sentBody.discard();
      sentBody = null;
    }
  }

  /** RFC 9112, section 9.3.1. The request keeps its slot, and goes to the same server. */
  private void repeat(Link stale) {
    link = null;
    stale.release(false);
    if (sentBody != null) {
      exchange.body.add(sentBody.take());
    }
    forgoRepeat();
    exchange.repeated = true;
    unflushed = false;
    noteTurn(exchange.transport.now());
    open();
  }

  @Override
  public void unreached() {
    if (!ended) {
      ended = true;
      exchange.hold();
      listener.unreached();
    }
  }

  void send(HttpContent part) {
    Link to = requireNonNull(link);
    requestSent |= part instanceof LastHttpContent;
    double now = exchange.transport.now();
    moved(now);
    unflushed = true;
    awaitingContinue = false;
    continueAt = requestSent ? NEVER : continueAt;
    to.write(keep(part));
    if (!wantsBody()) {
      flushRequest();
      caller.setReading(wantsBody());
    }
    noteTurn(now);
  }

  /** Whether the pod would read more than the caller has sent, or the caller is not reading. */
  private boolean isCallersTurn() {
    return link != null
        && ((!requestSent && !awaitingContinue && link.isWritable())
            || !caller.channel.isWritable());
  }

  private void noteTurn(double now) {
    if (isCallersTurn()) {
      callerWait().begin(now);
    } else if (callerWait != null && !ended) {
      callerWait.end(now);
    }
  }

  private CallerWait callerWait() {
    if (callerWait == null) {
      callerWait = new CallerWait(listener);
    }
    return callerWait;
  }

  private void moved(double now) {
    deadline = Math.max(deadline, now + patience);
  }

  void flushRequest() {
    if (unflushed && link != null) {
      unflushed = false;
      link.flush();
    }
  }

  @Override
  public void writabilityChanged() {
    later(
        () -> {
          noteTurn(exchange.transport.now());
          caller.setReading(wantsBody());
        });
  }

  /**
   * Writability changes in the middle of a write. A paused HTTP/2 stream that is resumed there
   * delivers at once, and Netty's flow control miscounts what is written from within a write.
   */
  private void later(Runnable pacing) {
    exchange.transport.execute(
        () -> {
          if (!exchange.isOver()) {
            pacing.run();
          }
        });
  }

  @Override
  public void responsePart(HttpObject part) {
    boolean last = part instanceof LastHttpContent;
    if (part instanceof HttpResponse head && !takeHead(head)) {
      ReferenceCountUtil.release(part);
      skippingInterim = !last;
    } else if (skippingInterim) {
      ReferenceCountUtil.release(part);
      skippingInterim = !last;
    } else if (last && status == 101) {
      requireNonNull(link).becomeTunnel();
      caller.becomeTunnel();
      noteFirstByte(exchange.transport.now());
    } else if (last) {
      complete((LastHttpContent) part);
    } else if (part instanceof HttpContent content) {
      passOn(content);
    }
  }

  /** Returns false if the head is not that of a response to be passed on whole. */
  private boolean takeHead(HttpResponse head) {
    int code = head.status().code();
    HttpHeaders headers = head.headers();
    forgoRepeat();
    ResponseHead.clean(head);
    if (toldOfLeaving && code >= 200) {
      // A pod that was told to stop may answer anything, which says nothing of its speed or health.
      end(null);
      return false;
    }
    if (code == 101 && (!exchange.isWebSocket() || exchange.isOver())) {
      fail(ErrorReply.BROKEN_REPLY);
      return false;
    }
    if (code == 101) {
      HopHeaders.addWebSocketUpgrade(headers);
    } else if (code < 200) {
      if (code == 100) {
        inviteBody();
      } else if (!exchange.isOver()) {
        caller.writeHead(Replies.interim(head.status(), headers));
      }
      return false;
    }
    status = code;
    awaitingContinue = false;
    continueAt = NEVER;
    boolean grpc = exchange.isGrpc();
    answer = grpc ? Statuses.ofGrpcHead(head) : Statuses.ofHttp(head);
    statusInTrailers = grpc && Statuses.awaitsGrpcTrailers(head);
    double now = exchange.transport.now();
    moved(now);
    unknownLength = !headers.contains(HttpHeaderNames.CONTENT_LENGTH);
    if (!exchange.isOver()) {
      listener.responded(answer, ResponseKind.of(head, grpc), now);
      caller.writeHead(head);
    }
    return true;
  }

  private void inviteBody() {
    awaitingContinue = false;
    continueAt = NEVER;
    exchange.inviteBody();
    if (!exchange.isOver()) {
      noteTurn(exchange.transport.now());
    }
  }

  private void noteFirstByte(double now) {
    if (!bodyBegun) {
      bodyBegun = true;
      listener.firstByte(now);
    }
  }

  private void passOn(HttpContent content) {
    if (exchange.isOver()) {
      content.release();
      end(null);
      return;
    }
    double now = exchange.transport.now();
    moved(now);
    boolean readable = content.content().isReadable();
    // A full buffer is first offered to the socket. Pausing the pod costs two system calls.
    boolean wasWritable = caller.channel.isWritable();
    passingOn = wasWritable;
    caller.write(content);
    if (readable) {
      noteFirstByte(now);
    }
    if (wasWritable && !caller.channel.isWritable()) {
      caller.channel.flush();
    }
    passingOn = false;
    if (wasWritable && !caller.channel.isWritable()) {
      callerWritabilityChanged();
    }
  }

  @Override
  public void responsePaused() {
    if (!exchange.isOver()) {
      caller.channel.flush();
    } else if (isResponding()) {
      end(null);
    }
  }

  void callerWritabilityChanged() {
    if (passingOn) {
      return;
    }
    if (caller.channel.isWritable()) {
      later(this::resumeResponse);
    } else if (link != null) {
      double now = exchange.transport.now();
      moved(now);
      link.setReading(false);
      callerWait().begin(now);
    }
  }

  private void resumeResponse() {
    Link from = link;
    if (from != null) {
      double now = exchange.transport.now();
      moved(now);
      noteTurn(now);
      from.setReading(caller.channel.isWritable());
    }
  }

  private void complete(LastHttpContent last) {
    Link finished = requireNonNull(link);
    ended = true;
    link = null;
    if (status >= 400 && !relayed) {
      finished.distrust();
    }
    // After an upgrade that it has declined, a server's parser may not be back at HTTP.
    finished.release(requestSent && !unflushed && !exchange.isWebSocket());
    if (statusInTrailers) {
      answer = Statuses.ofGrpcTrailers(last.trailingHeaders());
    }
    double now = exchange.transport.now();
    if (exchange.isOver()) {
      last.release();
      listener.answered(status, answer, now);
    } else {
      boolean readable = last.content().isReadable();
      exchange.finish(last);
      if (readable) {
        noteFirstByte(now);
      }
      listener.answered(status, answer, now);
      caller.next();
    }
  }

  void callerLeft() {
    if (outliveCaller()) {
      tellOfLeavingAt = deadline - patience + SHORT_SECONDS;
      tellOfLeaving(exchange.transport.now());
    }
  }

  /**
   * The gateway has answered in the pod's place. That is common in an overload, so the slot is
   * kept.
   */
  void callerRefused() {
    outliveCaller();
  }

  /** Returns false if the forwarding has ended with its caller. */
  private boolean outliveCaller() {
    forgoRepeat();
    if (link == null || !requestSent || isResponding() || relayed || exchange.isGrpc()) {
      end(null);
      return false;
    }
    flushRequest();
    listener.callerLeft();
    return true;
  }

  /** After a half-close, the pod closes or answers once it is done. HTTP/2 can only cancel. */
  private void tellOfLeaving(double now) {
    if (now >= tellOfLeavingAt && link != null) {
      tellOfLeavingAt = NEVER;
      toldOfLeaving = true;
      if (!link.halfClose()) {
        end(null);
      }
    }
  }

  @Override
  public void lost() {
    if (status == 101) {
      complete(LastHttpContent.EMPTY_LAST_CONTENT);
    } else if (toldOfLeaving) {
      end(null);
    } else if (mayRepeat && link != null && link.wasStale()) {
      repeat(link);
    } else if (exchange.transport.now() >= exchange.expiry) {
      expire();
    } else {
      fail(ErrorReply.BROKEN_REPLY);
    }
  }

  @Override
  public void checkDeadline(double now) {
    boolean openCall = !requestSent && exchange.isGrpc();
    if (callerWait != null && !exchange.isOver()) {
      callerWait.check(now);
    }
    if (now >= continueAt) {
      inviteBody();
    }
    tellOfLeaving(now);
    if (now >= exchange.expiry) {
      expire();
    } else if (now > deadline && !((unknownLength || openCall) && caller.channel.isWritable())) {
      // A stream may be silent for as long as it likes, but its caller may not stop reading.
      fail(ErrorReply.TIMEOUT);
    }
  }

  /** The caller's own deadline has passed, which is its way of leaving. */
  private void expire() {
    end(null);
    tellCaller(ErrorReply.DEADLINE_EXCEEDED, null);
  }

  void fail(ErrorReply error) {
    Http2Error reset =
        link == null || !error.equals(ErrorReply.BROKEN_REPLY) ? null : link.resetCode();
    end(error);
    tellCaller(error, reset);
  }

  private void tellCaller(ErrorReply error, @Nullable Http2Error reset) {
    if (exchange.isOver()) {
      return;
    }
    // The code is a gRPC call's status, and after REFUSED_STREAM any client may safely try again.
    if (reset != null
        && caller.isHttp2()
        && (exchange.isGrpc() || reset == Http2Error.REFUSED_STREAM)) {
      abort(reset);
    } else if (!isResponding()) {
      exchange.answerWith(error);
    } else if (statusInTrailers && caller.channel.isWritable()) {
      exchange.finish(error.toGrpcTrailers());
    } else {
      abort(Http2Error.INTERNAL_ERROR);
    }
  }

  private void abort(Http2Error code) {
    exchange.close();
    caller.abort(code);
  }

  private void end(@Nullable ErrorReply error) {
    if (ended) {
      return;
    }
    ended = true;
    forgoRepeat();
    boolean callerStalled =
        ErrorReply.TIMEOUT.equals(error) && !exchange.isOver() && isCallersTurn();
    Link broken = link;
    link = null;
    if (broken != null) {
      broken.release(false);
    }
    if (error == null && answer != Answer.OK) {
      // Many clients hang up on an error's head, which must not hide the error.
      listener.answered(status, answer, exchange.transport.now());
    } else if (callerStalled) {
      listener.callerStalled();
    } else {
      listener.broken(error);
    }
  }
}
