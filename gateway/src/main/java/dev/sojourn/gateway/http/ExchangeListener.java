package dev.sojourn.gateway.http;

import dev.sojourn.reports.Answer;
import org.jspecify.annotations.Nullable;

/**
 * Learns how an exchange goes on. Each forwarding ends in exactly one call of {@link #unreached},
 * {@link #answered}, {@link #callerStalled} or {@link #broken}. Times are on the transport's clock,
 * and are passed along so that an event reads the clock once.
 */
public interface ExchangeListener {
  /** The caller left while the request was held, before it was forwarded. */
  void abandoned();

  /** No connection could be made. Nothing was sent, and the exchange is held as before. */
  void unreached();

  /** The caller left, but the upstream server works on, and its answer will still be told. */
  default void callerLeft() {}

  /** The caller has been slow to send or to read since {@code since}. */
  default void awaitingCaller(double since, double now) {}

  /** It is the upstream server's turn again, after {@link #awaitingCaller}. */
  default void resumed(double now) {}

  /** The head has been passed on. The answer is what it says; gRPC's trailers may change that. */
  default void responded(Answer answer, ResponseKind kind, double now) {}

  /** The first byte of the body, or a WebSocket's handshake, has been passed on. */
  default void firstByte(double now) {}

  /** The upstream server has sent its whole response, or an error that the caller did not read. */
  void answered(int status, Answer answer, double now);

  /** The caller has neither sent nor read for the whole timeout, which is no fault of the pod. */
  default void callerStalled() {
    broken(null);
  }

  /**
   * The upstream server is done with the request, without a whole response.
   *
   * @param error what went wrong, or null if it was the caller who broke off
   */
  void broken(@Nullable ErrorReply error);
}
