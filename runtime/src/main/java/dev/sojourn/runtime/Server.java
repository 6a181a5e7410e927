package dev.sojourn.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Routes that take a whole body and give a whole body. */
public final class Server implements AutoCloseable {
  /** Probes, metrics and the routes between Sojourn's own pods. */
  public static final int INTERNAL_PORT = 9090;

  /** Above the 1.5 MiB that the API server allows a pod, with 5,000 long node names beside it. */
  public static final int MAX_BODY_BYTES = 4 << 20;

  private static final Logger LOG = LoggerFactory.getLogger(Server.class);

  /** Bad JSON or an {@link IllegalArgumentException} answers 400. */
  @FunctionalInterface
  public interface Handler {
    byte[] answer(byte[] body) throws IOException;
  }

  static {
    System.setProperty("sun.net.httpserver.nodelay", "true");
    // A client that stalls holds a thread for this many seconds at most.
    System.setProperty("sun.net.httpserver.maxReqTime", "10");
    System.setProperty("jdk.httpserver.maxConnections", "1000");
  }

  private final HttpServer server;
  private final ExecutorService threads = Executors.newFixedThreadPool(4);

  public Server(InetSocketAddress address) throws IOException {
    server = HttpServer.create(address, 256);
    server.setExecutor(threads);
    server.start();
  }

  public int port() {
    return server.getAddress().getPort();
  }

  public Server probes(Probes probes) {
    for (String path : List.of(Probes.LIVE, Probes.READY, Probes.METRICS)) {
      server.createContext(
          path,
          exchange -> {
            Probes.Reply reply = probes.answer(path);
            send(exchange, reply.status(), reply.text());
          });
    }
    return this;
  }

  /** Adds a route, which without a token is open to whoever can reach the address. */
  public Server route(String path, String contentType, @Nullable TokenFile token, Handler handler) {
    server.createContext(
        path,
        exchange -> {
          if (token != null && !admit(exchange, token)) {
            send(exchange, 401, "this route needs Sojourn's token");
            return;
          }
          // With the length known, a small body needs no large buffer.
          String length = exchange.getRequestHeaders().getFirst("Content-Length");
          long expected = length == null ? Long.MAX_VALUE : Long.parseLong(length);
          byte[] body =
              exchange.getRequestBody().readNBytes((int) Math.min(expected, MAX_BODY_BYTES + 1));
          if (body.length > MAX_BODY_BYTES) {
            send(exchange, 413, "a body may have at most " + MAX_BODY_BYTES + " bytes");
            return;
          }
          answer(exchange, contentType, handler, body);
        });
    return this;
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private static boolean admit(HttpExchange exchange, TokenFile token) {
    Optional<String> proof =
        token.admit(
            exchange.getRequestHeaders().getFirst("Authorization"),
            exchange.getLocalAddress().getAddress());
    proof.ifPresent(value -> exchange.getResponseHeaders().set(SharedToken.PROOF_HEADER, value));
    return proof.isPresent();
  }

  private static void answer(
      HttpExchange exchange, String contentType, Handler handler, byte[] body) throws IOException {
    try {
      send(exchange, 200, contentType, handler.answer(body));
    } catch (JsonProcessingException e) {
      send(exchange, 400, e.getOriginalMessage());
    } catch (IllegalArgumentException e) {
      send(exchange, 400, String.valueOf(e.getMessage()));
    } catch (RuntimeException e) {
      LOG.error("Failed to answer {}", exchange.getHttpContext().getPath(), e);
      send(exchange, 500, "internal error");
    }
  }

  private static void send(HttpExchange exchange, int status, String text) throws IOException {
    send(exchange, status, Probes.CONTENT_TYPE, text.getBytes(UTF_8));
  }

  private static void send(HttpExchange exchange, int status, String contentType, byte[] body)
      throws IOException {
    try (exchange) {
      exchange.getResponseHeaders().set("Content-Type", contentType);
      exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
      exchange.getResponseBody().write(body);
    }
  }
}
