package dev.sojourn.extender.http;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * A blocking call to another of Sojourn's servers. Any status but success is an exception.
 *
 * @param timeoutMillis for connecting, and for each silence after that
 */
public record Call(URI address, @Nullable String authorization, int timeoutMillis) {
  public static URI address(String host, int port, String path) {
    return URI.create(
        "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port + path);
  }

  public InputStream get() throws IOException {
    return connect().getInputStream();
  }

  public byte[] post(byte[] body) throws IOException {
    HttpURLConnection connection = connect();
    connection.setDoOutput(true);
    try (OutputStream out = connection.getOutputStream()) {
      out.write(body);
    }
    try (InputStream in = connection.getInputStream()) {
      return in.readNBytes(Server.MAX_BODY_BYTES);
    }
  }

  private HttpURLConnection connect() throws IOException {
    var connection = (HttpURLConnection) address.toURL().openConnection(Proxy.NO_PROXY);
    connection.setConnectTimeout(timeoutMillis);
    connection.setReadTimeout(timeoutMillis);
    connection.setInstanceFollowRedirects(false);
    if (authorization != null) {
      connection.setRequestProperty("Authorization", authorization);
    }
    return connection;
  }
}
