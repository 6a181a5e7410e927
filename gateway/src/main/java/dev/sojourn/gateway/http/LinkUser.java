package dev.sojourn.gateway.http;

import io.netty.handler.codec.http.HttpObject;

/** Whoever has a link to an upstream server for one request, or waits for one. */
interface LinkUser {
  /** Whether the request could be sent again, and so may risk a connection that is about to end. */
  default boolean isRepeatable() {
    return false;
  }

  /** Whether it has given up, and wants no link any more. */
  boolean hasEnded();

  void connected(Link link);

  void unreached();

  void responsePart(HttpObject part);

  /** All that has arrived of the response has been delivered. */
  default void responsePaused() {}

  default void writabilityChanged() {}

  /** The connection closed, or carried something that is not HTTP. It may precede any link. */
  void lost();

  /** Called about twenty times a second. */
  void checkDeadline(double now);
}
