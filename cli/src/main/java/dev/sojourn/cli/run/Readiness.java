package dev.sojourn.cli.run;

import static java.util.Objects.requireNonNullElse;

import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.Probe;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * When a starting process can serve: once its port is open, and the path of the container's HTTP
 * readiness probe, if it has one, answers there.
 */
public record Readiness(@Nullable String path) {
  private static final int TIMEOUT_MILLIS = 1000;

  static Readiness of(Container container) {
    Probe probe = container.getReadinessProbe();
    return new Readiness(
        probe == null || probe.getHttpGet() == null
            ? null
            : requireNonNullElse(probe.getHttpGet().getPath(), "")
                .replaceFirst("^/?", "/")
                .replace(" ", "%20"));
  }

  public boolean holds(InetSocketAddress address) {
    try (Socket socket = new Socket(Proxy.NO_PROXY)) {
      socket.connect(address, TIMEOUT_MILLIS);
    } catch (IOException e) {
      return false;
    }
    return path == null || answers(URI.create("http://127.0.0.1:" + address.getPort() + path));
  }

  private static boolean answers(URI uri) {
    try {
      HttpURLConnection connection = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
      connection.setConnectTimeout(TIMEOUT_MILLIS);
      connection.setReadTimeout(TIMEOUT_MILLIS);
      connection.setInstanceFollowRedirects(false);
      int status = connection.getResponseCode();
      connection.disconnect();
      return status >= 200 && status < 400;
    } catch (IOException e) {
      return false;
    }
  }
}
