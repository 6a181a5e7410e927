package dev.sojourn.gateway.http;

import static java.util.Objects.requireNonNull;

import dev.sojourn.reports.Answer;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import org.jspecify.annotations.Nullable;

/** One attempt to stream a request upstream and its response back, each at its reader's pace. */
final class Forwarding implements LinkUser {
  private final Exchange exchange;
  private final Caller caller;
  private final ExchangeListener listener;
  private final double patience;
  private final boolean outlivesCaller;
  private double deadline;

  private @Nullable Link link;

  /** Null until the exchange first has to wait for its caller, which most never do. */
  private @Nullable CallerWait callerWait;

  private boolean requestSent;
  private boolean unflushed;
  private boolean skippingInterim;
  private boolean unknownLength;
  private boolean bodyBegun;
  private boolean statusInTrailers;
  private boolean ended;

  /** The response's status, or 0 before it. */
  private int status;

  private Answer answer = Answer.OK;

  /** See {@link Exchange#forward} for the deadline and the patience. */
  Forwarding(
      Exchange exchange,
      ExchangeListener listener,
      double deadline,
      double patience,
      boolean outlivesCaller) {
    this.exchange = exchange;
    this.caller = exchange.caller;
    this.listener = listener;
    this.deadline = deadline;
    this.patience = patience;
    this.outlivesCaller = outlivesCaller;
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
    connected.write(exchange.head());
    if (requestSent || exchange.body.size() > 0) {
      connected.write(exchange.body.take());
    }
    connected.flush();
    if (!requestSent && !ended) {
      if (isCallersTurn()) {
        callerWait().begin(awaitedSince);
        callerWait().check(now);
      }
      exchange.inviteBody();
      caller.setReading(wantsBody());
    }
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
    to.write(part);
    if (!wantsBody()) {
      flushRequest();
      caller.setReading(wantsBody());
    }
    noteTurn(now);
  }

  /** Whether the pod would read more than the caller has sent, or the caller is not reading. */
  private boolean isCallersTurn() {
    return link != null && ((!requestSent && link.isWritable()) || !caller.channel.isWritable());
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
    HopHeaders.clean(headers);
    headers.remove(HttpHeaderNames.TRANSFER_ENCODING);
    if (code == 101 && (!exchange.isWebSocket() || exchange.isOver())) {
      fail(ErrorReply.BROKEN_REPLY);
      return false;
    }
    if (code == 101) {
      HopHeaders.addWebSocketUpgrade(headers);
    } else if (code < 200) {
      if (code != 100 && !exchange.isOver()) {
        caller.writeHead(Replies.interim(head.status(), headers));
      }
      return false;
    }
    status = code;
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
    caller.write(content);
    if (readable) {
      noteFirstByte(now);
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
    finished.release(requestSent && !unflushed);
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
    if (link == null || !requestSent || isResponding() || !outlivesCaller) {
      end(null);
    } else {
      flushRequest();
      listener.callerLeft();
    }
  }

  @Override
  public void lost() {
    if (status == 101) {
      complete(LastHttpContent.EMPTY_LAST_CONTENT);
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
    // A stream may be silent for as long as it likes, but its caller may not stop reading.
    if (now > deadline && !((unknownLength || openCall) && caller.channel.isWritable())) {
      fail(ErrorReply.TIMEOUT);
    }
  }

  void fail(ErrorReply error) {
    end(error);
    if (!isResponding()) {
      exchange.answerWith(error);
    } else if (!exchange.isOver()) {
      // Only a broken connection can tell the caller that the response is not whole.
      exchange.close();
      caller.channel.flush();
      Sockets.close(caller.channel);
    }
  }

  private void end(@Nullable ErrorReply error) {
    if (ended) {
      return;
    }
    ended = true;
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
