package dev.sojourn.gateway.http;

import static java.util.Objects.requireNonNull;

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
  private final Outcome outcome;
  private final Progress progress;
  private final boolean outlivesCaller;

  private @Nullable Link link;
  private boolean requestSent;
  private boolean unflushed;
  private boolean skippingInterim;
  private boolean unknownLength;
  private boolean streaming;
  private boolean ended;

  /** The response's status, or 0 before it. */
  private int status;

  Forwarding(Exchange exchange, Outcome outcome, Progress progress, boolean outlivesCaller) {
    this.outlivesCaller = outlivesCaller;
    this.exchange = exchange;
    this.caller = exchange.caller;
    this.outcome = outcome;
    this.progress = progress;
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
    connected.write(exchange.head());
    if (requestSent || exchange.body.size() > 0) {
      connected.write(exchange.body.take());
    }
    connected.flush();
    if (!requestSent && !ended) {
      progress.bodyBegins(exchange.transport.now());
      exchange.inviteBody();
      caller.setReading(wantsBody());
    }
  }

  @Override
  public void unreached() {
    if (!ended) {
      ended = true;
      exchange.hold();
      outcome.unreached();
    }
  }

  void send(HttpContent part) {
    Link to = requireNonNull(link);
    requestSent |= part instanceof LastHttpContent;
    if (part.content().isReadable()) {
      progress.moved(exchange.transport.now());
      checkStream(exchange.transport.now());
    }
    unflushed = true;
    to.write(part);
    if (!wantsBody()) {
      flushRequest();
      caller.setReading(wantsBody());
    }
  }

  void flushRequest() {
    if (unflushed && link != null) {
      unflushed = false;
      link.flush();
    }
  }

  @Override
  public void writabilityChanged() {
    later(() -> caller.setReading(wantsBody()));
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
    progress.bodyBegins(exchange.transport.now());
    progress.moved(exchange.transport.now());
    unknownLength = !headers.contains(HttpHeaderNames.CONTENT_LENGTH);
    if (exchange.isOver()) {
      return true;
    }
    caller.writeHead(head);
    if (code == 101 || (unknownLength && Replies.isEventStream(headers))) {
      becomeStream();
    }
    return true;
  }

  private void checkStream(double now) {
    if (progress.hasLastedLikeAStream(now)) {
      becomeStream();
    }
  }

  private void becomeStream() {
    if (!streaming) {
      streaming = true;
      outcome.streaming();
    }
  }

  private void passOn(HttpContent content) {
    if (exchange.isOver()) {
      content.release();
      end(null);
      return;
    }
    progress.moved(exchange.transport.now());
    caller.write(content);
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
      later(this::paceResponse);
    } else {
      paceResponse();
    }
  }

  private void paceResponse() {
    if (link != null) {
      progress.moved(exchange.transport.now());
      link.setReading(caller.channel.isWritable());
    }
  }

  private void complete(LastHttpContent last) {
    Link finished = requireNonNull(link);
    ended = true;
    link = null;
    finished.release(requestSent && !unflushed);
    if (exchange.isOver()) {
      last.release();
      outcome.answered(status);
    } else {
      exchange.finish(last);
      outcome.answered(status);
      caller.next();
    }
  }

  void callerLeft() {
    if (link == null || !requestSent || isResponding() || !outlivesCaller) {
      end(null);
    } else {
      flushRequest();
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
    if (isResponding() || openCall) {
      checkStream(now);
    }
    // A stream may be silent for as long as it likes, but its caller may not stop reading.
    if (progress.hasStalled(now) && !((unknownLength || openCall) && caller.channel.isWritable())) {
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
    Link broken = link;
    link = null;
    if (broken != null) {
      broken.release(false);
    }
    outcome.broken(error);
  }
}
