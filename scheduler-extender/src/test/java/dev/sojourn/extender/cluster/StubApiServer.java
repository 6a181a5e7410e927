package dev.sojourn.extender.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/** Keeps the last body written to each path, with a client that never tries again by itself. */
final class StubApiServer implements AutoCloseable {
  final Map<String, String> objects = new ConcurrentHashMap<>();
  final KubernetesClient client;

  /** The paths that answer 500. */
  volatile Predicate<String> failing = path -> false;

  private final HttpServer server;

  StubApiServer() {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext("/", this::answer);
    server.start();
    Config config = Config.empty();
    config.setMasterUrl("http://127.0.0.1:" + server.getAddress().getPort());
    config.setRequestRetryBackoffLimit(0);
    config.setRequestTimeout(60_000);
    config.setHttp2Disable(true);
    client = new KubernetesClientBuilder().withConfig(config).build();
  }

  private void answer(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
    if (exchange.getRequestMethod().equals("POST")) {
      var made =
          client.getKubernetesSerialization().unmarshal(body, GenericKubernetesResource.class);
      path += "/" + made.getMetadata().getName();
    }
    boolean fails = failing.test(path);
    if (!fails && !body.isEmpty()) {
      objects.put(path, body);
    }
    try (exchange) {
      exchange.sendResponseHeaders(fails ? 500 : objects.containsKey(path) ? 200 : 404, 0);
      exchange
          .getResponseBody()
          .write((fails ? "{}" : objects.getOrDefault(path, "{}")).getBytes(UTF_8));
    }
  }

  @Override
  public void close() {
    client.close();
    server.stop(0);
  }
}
