package dev.sojourn.runtime;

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
 * @param proof what the answer must carry to be believed; see {@link SharedToken#call}
 * @param timeoutMillis for connecting, and for each silence after that
 */
public record InternalCall(
    URI address, @Nullable String authorization, @Nullable String proof, int timeoutMillis) {
  private static final int MAX_ANSWER_BYTES = 4 << 20;

  /** A call that believes any answer: to the loopback address, or through a port-forward. */
  public InternalCall(URI address, @Nullable String authorization, int timeoutMillis) {
    this(address, authorization, null, timeoutMillis);
  }

  public static URI address(String host, int port, String path) {
    return URI.create(
        "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port + path);
  }

  public InputStream get() throws IOException {
    return answer(connect());
  }

  public byte[] post(byte[] body) throws IOException {
    HttpURLConnection connection = connect();
    connection.setDoOutput(true);
    try (OutputStream out = connection.getOutputStream()) {
      out.write(body);
    }
    try (InputStream in = answer(connection)) {
      return in.readNBytes(MAX_ANSWER_BYTES);
    }
  }

  private InputStream answer(HttpURLConnection connection) throws IOException {
    InputStream body = connection.getInputStream();
    if (proof != null
        && !SharedToken.same(proof, connection.getHeaderField(SharedToken.PROOF_HEADER))) {
      connection.disconnect();
      throw new IOException(address + " answered without proof that it has Sojourn's token");
    }
    return body;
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
