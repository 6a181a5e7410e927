package dev.sojourn.gateway.routing;

import dev.sojourn.crds.Route;
import dev.sojourn.gateway.batch.Envelope;
import dev.sojourn.gateway.batch.WireFormat;
import dev.sojourn.gateway.http.ErrorReply;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import org.jspecify.annotations.Nullable;

/** Reads and parses the requests that may be merged, before they are queued. */
final class BatchIntake {
  /** A larger request gains nothing from company, and is streamed as any other. */
  static final int MAX_BODY_BYTES = 1 << 20;

  private static final ErrorReply SLOW_BODY =
      new ErrorReply(408, "slow_body", "The request's body did not arrive within the timeout.", 0);

  private final ServedFunction function;
  private final @Nullable WireFormat format;
  private final double timeout;

  BatchIntake(ServedFunction function, Route route) {
    this.function = function;
    this.format = route.batching() == null ? null : WireFormat.of(route.batching().protocol());
    this.timeout = route.timeoutSeconds();
  }

  /** Queues the call: at once, or when its body has come. */
  void admit(Call call) {
    WireFormat wanted = format;
    call.inference = null;
    if (wanted == null || !mayMerge(call.exchange.head(), wanted) || !reweigh(call, weight(call))) {
      queue(call);
      return;
    }
    call.alarm = call.exchange.transport().after(timeout, () -> call.refuse(SLOW_BODY));
    call.exchange.readBody(MAX_BODY_BYTES, () -> bodyCame(call, wanted));
  }

  /** The home may have moved since the call was routed. */
  private void queue(Call call) {
    if (!function.queue.offer(call)) {
      function.routeLater(call);
    }
  }

  private static boolean mayMerge(HttpRequest head, WireFormat format) {
    return head.method().equals(HttpMethod.POST)
        && HttpUtil.getContentLength(head, 0L) <= MAX_BODY_BYTES
        && format.accepts(head.uri());
  }

  /** Returns false if there is no memory for it, and the call must go alone. */
  private boolean reweigh(Call call, long weight) {
    boolean allowed = function.memory.allows(weight - call.weight);
    if (allowed) {
      call.reweigh(weight);
    }
    return allowed;
  }

  /** The body is held as it came, in case it must go alone, and again as parsed. */
  private static long weight(Call call) {
    return 2 * call.exchange.weight(MAX_BODY_BYTES);
  }

  private void bodyCame(Call call, WireFormat wanted) {
    call.alarm.cancel();
    call.reweigh(weight(call));
    if (!function.isHome()) {
      function.reroute(call);
      return;
    }
    HttpRequest head = call.exchange.head();
    Envelope envelope = Envelope.of(head.uri(), head.headers());
    call.inference =
        call.exchange
            .wholeBody()
            .map(body -> wanted.parse(envelope, body))
            .filter(parsed -> reweigh(call, call.weight + parsed.weight()))
            .orElse(null);
    queue(call);
  }
}
