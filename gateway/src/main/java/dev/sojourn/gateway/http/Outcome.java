package dev.sojourn.gateway.http;

import org.jspecify.annotations.Nullable;

/** Learns how an exchange goes on. Exactly one call follows each forwarding, besides streaming. */
public interface Outcome {
  /** The caller left while the request was held, before it was forwarded. */
  void abandoned();

  /** No connection could be made. Nothing was sent, and the exchange is held as before. */
  void unreached();

  /** The response has turned out to be a long-lived stream. */
  void streaming();

  /** The upstream server has sent its whole response. */
  void answered(int status);

  /**
   * The upstream server is done with the request, without a whole response.
   *
   * @param error what went wrong there, or null if it was the caller who broke off
   */
  void broken(@Nullable ErrorReply error);
}
