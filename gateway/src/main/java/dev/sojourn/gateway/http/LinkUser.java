package dev.sojourn.gateway.http;

import io.netty.handler.codec.http.HttpObject;

/** Whoever has a link to an upstream server for one request. */
interface LinkUser {
  void connected(Link link);

  void unreached();

  void responsePart(HttpObject part);

  /** All that has arrived of the response has been delivered. */
  default void responsePaused() {}

  default void writabilityChanged() {}

  /** The link closed, or carried something that is not HTTP. */
  void lost();

  /** Called about twenty times a second. */
  void checkDeadline(double now);
}
