package dev.sojourn.gateway.http;

import io.netty.handler.codec.http.HttpHeaders;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Learns for how long one server keeps an idle connection open.
 *
 * <p>A request that crosses the server's close is lost, and nothing shows whether the server saw it
 * (RFC 9112 section 9.5). One that may be repeated takes that risk. Any other is sent only on a
 * connection that has been idle for less than half of the server's timeout. The timeout is what the
 * server states in {@code Keep-Alive}, or else the age at which it last closed an idle connection,
 * raised whenever one is seen to grow older than that. For example, uvicorn states nothing and
 * closes after 5 s: a POST reuses connections of up to 0.75 s at first, and of up to 2.5 s after
 * the first long pause. The price of the margin is one handshake for a request that follows a
 * pause.
 *
 * <p>A server that closes sooner than any usual timeout, unannounced, follows no clock. For a while
 * none of its idle connections is trusted.
 */
final class KeepAlive {
  /** Bounds how long a connection to a node that has vanished can still be chosen. */
  static final double MAX_IDLE_SECONDS = 30;

  /** Below the shortest default among common servers, which is gunicorn's 2 s. */
  private static final double ASSUMED_SECONDS = 1.5;

  private static final double DISTRUST_SECONDS = 5;
  private static final Pattern TIMEOUT = Pattern.compile("(?i)\\btimeout=(\\d{1,6})\\b");

  private double timeout = ASSUMED_SECONDS;
  private boolean stated;
  private double distrustedUntil = Double.NEGATIVE_INFINITY;

  /** Whether a request that cannot be repeated may use a connection that has been idle so long. */
  boolean isSafe(double idleSeconds, double now) {
    return idleSeconds < timeout / 2 && now >= distrustedUntil;
  }

  void read(HttpHeaders answer) {
    String header = answer.get(HopHeaders.KEEP_ALIVE);
    if (header != null) {
      Matcher seconds = TIMEOUT.matcher(header);
      if (seconds.find()) {
        stated = true;
        timeout = Integer.parseInt(seconds.group(1));
      }
    }
  }

  void stillOpenAfter(double idleSeconds) {
    if (!stated) {
      timeout = Math.max(timeout, idleSeconds);
    }
  }

  void closedAfter(double idleSeconds, double now) {
    if (idleSeconds < ASSUMED_SECONDS / 2) {
      distrustedUntil = now + DISTRUST_SECONDS;
    } else if (!stated || idleSeconds < timeout) {
      timeout = idleSeconds;
    }
  }
}
