package dev.sojourn.operator.reports;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;

/** A route on another component's internal port, with the token that opens it. */
public final class InternalRoute {
  public static final int MAX_MESSAGE_BYTES = 32 << 20;

  private static final int SILENCE_MILLIS = 5000;

  private final URI address;
  private final String token;

  public InternalRoute(String host, int port, String path, String token) {
    this.address =
        URI.create("http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port + path);
    this.token = token;
  }

  /** The body of a GET. Reading it fails after five seconds of silence. */
  public InputStream open() throws IOException {
    var connection = (HttpURLConnection) address.toURL().openConnection(Proxy.NO_PROXY);
    connection.setConnectTimeout(SILENCE_MILLIS);
    connection.setReadTimeout(SILENCE_MILLIS);
    connection.setInstanceFollowRedirects(false);
    connection.setRequestProperty("Authorization", "Bearer " + token);
    return connection.getInputStream();
  }

  @Override
  public String toString() {
    return address.toString();
  }
}
