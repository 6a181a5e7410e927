package dev.sojourn.e2e;

import java.time.Instant;

/** How a request ended: status 0 is a failure of the connection, which the body describes. */
record Answer(
    Instant sent,
    double seconds,
    double firstByteSeconds,
    int status,
    String pod,
    String revision,
    String body) {

  Instant ended() {
    return sent.plusNanos((long) (seconds * 1e9));
  }

  boolean succeeded() {
    return status == 200;
  }
}
