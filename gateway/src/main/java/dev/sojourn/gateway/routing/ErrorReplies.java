package dev.sojourn.gateway.routing;

import dev.sojourn.dispatch.limits.Allowance;
import dev.sojourn.gateway.http.ErrorReply;
import dev.sojourn.reports.Refusal;
import java.util.Locale;
import java.util.Map;

/** How each cause for not serving a request is put to its caller. */
final class ErrorReplies {
  static final ErrorReply NO_MEMORY =
      new ErrorReply(
          503, "memory_full", "This function has used up its share of the gateway's memory.", 1);
  static final ErrorReply NO_HOME =
      new ErrorReply(
          503, "no_home", "The gateway that queues for this function is out of reach.", 1);
  static final ErrorReply GONE =
      new ErrorReply(503, "closed", "The function is not served here any more, or not yet.", 1);
  static final ErrorReply UNHEALTHY =
      new ErrorReply(503, "unhealthy", "The last check of this path at a pod has failed.", 1);

  private ErrorReplies() {}

  /**
   * The headers are the widely read ones of the IETF's RateLimit draft, up to its sixth version.
   */
  static ErrorReply rateLimited(Allowance allowance) {
    int wait = (int) Math.max(1, Math.ceil(allowance.retryAfter()));
    ErrorReply plain = of(Refusal.RATE_LIMITED);
    int burst = allowance.bucket().burst();
    return new ErrorReply(
        plain.status(),
        plain.cause(),
        plain.message(),
        wait,
        Map.of(
            "ratelimit-limit",
            Integer.toString(burst),
            "ratelimit-remaining",
            Integer.toString(allowance.remaining()),
            "ratelimit-reset",
            Integer.toString(wait),
            "ratelimit-policy",
            burst + ";w=" + (long) Math.ceil(burst / allowance.bucket().rate())));
  }

  static ErrorReply of(Refusal cause) {
    String word = cause.name().toLowerCase(Locale.ROOT);
    return switch (cause) {
      case QUEUE_FULL ->
          new ErrorReply(429, word, "As many requests wait for this function as may.", 1);
      case QUEUE_BYTES_FULL ->
          new ErrorReply(429, word, "As many bytes wait for this function as may.", 1);
      case GATEWAY_FULL ->
          new ErrorReply(
              503, word, "This function has used up its share of the gateway's queue.", 1);
      case QUEUE_TIMEOUT ->
          new ErrorReply(504, word, "No pod became free within the function's timeout.", 1);
      case POD_TIMEOUT -> ErrorReply.TIMEOUT;
      case CLOSED -> GONE;
      case RATE_LIMITED -> new ErrorReply(429, word, "The function's rate limit is used up.", 1);
      case AT_MAXIMUM ->
          new ErrorReply(429, word, "The function has its most pods, and all are busy.", 1);
    };
  }
}
