package dev.sojourn.operator.reports;

import dev.sojourn.runtime.InternalCall;
import dev.sojourn.runtime.SharedToken;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;

/** A route on another component's internal port, with the token that opens it. */
public record InternalRoute(String host, int port, String path, SharedToken token) {
  public static final int MAX_MESSAGE_BYTES = 32 << 20;

  private static final int SILENCE_MILLIS = 5000;

  /** The body of a GET. Reading it fails after five seconds of silence. */
  public InputStream open() throws IOException {
    return token.call(InetAddress.getByName(host), port, path, SILENCE_MILLIS).get();
  }

  @Override
  public String toString() {
    return InternalCall.address(host, port, path).toString();
  }
}
