package dev.sojourn.gateway.routing;

import static java.util.Objects.requireNonNull;

import dev.sojourn.dispatch.Ticket;
import dev.sojourn.gateway.batch.Division;
import dev.sojourn.gateway.batch.Envelope;
import dev.sojourn.gateway.batch.Inference;
import dev.sojourn.gateway.batch.WireFormat;
import dev.sojourn.gateway.http.Budget;
import dev.sojourn.gateway.http.ErrorReply;
import dev.sojourn.gateway.http.Fetch;
import dev.sojourn.gateway.http.Statuses;
import dev.sojourn.gateway.http.Upstream;
import dev.sojourn.reports.Answer;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpVersion;
import java.util.List;

/**
 * Several calls on their way to a pod as one request, and its reply on the way back to each. It
 * runs on the oldest call's thread.
 */
final class BatchCall implements Fetch.Result {
  static final int MAX_REPLY_BYTES = 4 << 20;

  /** A batch has one trace, that of its oldest request. */
  private static final List<String> TRACE_HEADERS = List.of("traceparent", "tracestate");

  /** These describe the whole reply, or would put strangers into one session. */
  private static final List<String> UNSHARED_HEADERS =
      List.of("etag", "content-md5", "content-digest", "digest", "set-cookie");

  private final FunctionQueue queue;
  private final Ticket<Call, RoutedPod> ticket;
  private final List<Call> calls;
  private final List<Inference> inferences;
  private final WireFormat format;
  private final Budget.Share memory;

  /** Bytes charged for the reply while it arrives. */
  private long charged;

  BatchCall(FunctionQueue queue, Ticket<Call, RoutedPod> ticket, List<Call> calls) {
    this.queue = queue;
    this.ticket = ticket;
    this.calls = calls;
    this.inferences = calls.stream().map(call -> requireNonNull(call.inference)).toList();
    this.format = inferences.get(0).format();
    this.memory = calls.get(0).memory();
  }

  void send(Upstream pod, double deadline) {
    HttpRequest oldest = calls.get(0).exchange.head();
    byte[] body = format.merge(inferences);
    FullHttpRequest request =
        new DefaultFullHttpRequest(
            HttpVersion.HTTP_1_1, HttpMethod.POST, oldest.uri(), Unpooled.wrappedBuffer(body));
    Envelope.of(oldest.uri(), oldest.headers()).headers().forEach(request.headers()::add);
    TRACE_HEADERS.forEach(name -> request.headers().add(name, oldest.headers().getAll(name)));
    request.headers().setInt(HttpHeaderNames.CONTENT_LENGTH, body.length);
    Fetch.send(pod, request, deadline, MAX_REPLY_BYTES, this);
  }

  @Override
  public boolean mayHold(long bytes) {
    if (bytes > charged) {
      if (!memory.allows(bytes - charged)) {
        return false;
      }
      memory.take(bytes - charged);
      charged = bytes;
    }
    return true;
  }

  private void releaseReply() {
    memory.giveBack(charged);
    charged = 0;
  }

  @Override
  public void answered(HttpResponse head, byte[] body) {
    releaseReply();
    Division division = format.divide(inferences, head.status().code(), body);
    if (division instanceof Division.Answers answers) {
      deliver(head, answers.bodies());
    } else if (division instanceof Division.Failure failure) {
      int retryAfter = failure.status() == 429 || failure.status() == 503 ? 1 : 0;
      var error = new ErrorReply(failure.status(), "batch_failed", failure.message(), retryAfter);
      // A good status on a reply that cannot be shared out is a broken answer.
      Answer answer = Statuses.ofHttp(head);
      queue.answered(ticket, answer == Answer.OK ? Answer.ERROR : answer, queue.now());
      refuseAll(error);
    } else {
      bisect();
    }
  }

  /** Each part stays charged until it has left, as its caller may be slow to read. */
  private void deliver(HttpResponse head, List<byte[]> parts) {
    long total = parts.stream().mapToLong(part -> part.length).sum();
    if (!memory.allows(total)) {
      failed(Fetch.NO_MEMORY);
      return;
    }
    memory.take(total);
    double now = queue.now();
    queue.answered(ticket, Answer.OK, now);
    for (int i = 0; i < calls.size(); i++) {
      Call call = calls.get(i);
      FullHttpResponse part = partOf(head, parts.get(i));
      Runnable refund = refund(memory, parts.get(i).length);
      call.onOwnThread(
          () -> {
            call.answered(part.status().code(), Answer.OK, now);
            call.exchange.respond(part, refund);
          });
    }
  }

  private void refuseAll(ErrorReply error) {
    calls.forEach(call -> call.onOwnThread(() -> call.refuse(error)));
  }

  /** Static, so that a slow caller does not keep the batch's requests alive. */
  private static Runnable refund(Budget.Share memory, long bytes) {
    return () -> memory.giveBack(bytes);
  }

  @Override
  public void unreached() {
    separate();
    queue.unreached(ticket);
  }

  @Override
  public void failed(ErrorReply error) {
    releaseReply();
    if (error.equals(Fetch.REPLY_TOO_LARGE)) {
      bisect();
    } else {
      queue.broken(ticket, error);
      refuseAll(error);
    }
  }

  private void bisect() {
    separate();
    queue.bisect(ticket);
  }

  /** Lets go of the callers who left while the batch was at its pod. */
  private void separate() {
    for (Call call : calls) {
      call.merged = false;
      call.onOwnThread(
          () -> {
            if (call.exchange.isOver()) {
              call.abandoned();
            }
          });
    }
  }

  private static FullHttpResponse partOf(HttpResponse whole, byte[] body) {
    FullHttpResponse part =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1, whole.status(), Unpooled.wrappedBuffer(body));
    part.headers().set(whole.headers()).setInt(HttpHeaderNames.CONTENT_LENGTH, body.length);
    UNSHARED_HEADERS.forEach(part.headers()::remove);
    return part;
  }
}
