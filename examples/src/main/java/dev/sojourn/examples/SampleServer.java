package dev.sojourn.examples;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** What the sample functions share: a server that listens where it is told and stops gently. */
public abstract class SampleServer implements AutoCloseable {
  private static final int MAX_CONNECTIONS = 2048;
  private static final int DRAIN_SECONDS = 25;

  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();

  /** Starts to listen, with settings as the environment would give them. */
  SampleServer(Map<String, String> environment, HttpHandler handler) throws IOException {
    // Else Nagle's algorithm holds the body back for 40 ms.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    System.setProperty("sun.net.httpserver.maxIdleConnections", Integer.toString(MAX_CONNECTIONS));
    // Each connection takes at most one thread.
    System.setProperty("jdk.httpserver.maxConnections", Integer.toString(MAX_CONNECTIONS));
    int port = Integer.parseInt(environment.getOrDefault("PORT", "8080"));
    String host = environment.get("HOST");
    server =
        HttpServer.create(
            host == null ? new InetSocketAddress(port) : new InetSocketAddress(host, port),
            MAX_CONNECTIONS);
    server.createContext("/", handler);
    server.setExecutor(threads);
    server.start();
  }

  void serveUntilTerminated() {
    Instant listening = Instant.now();
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    System.out.println("listening on port " + port() + " at " + listening);
  }

  static void respond(HttpExchange exchange, int status, String type, byte[] body)
      throws IOException {
    boolean head = exchange.getRequestMethod().equals("HEAD");
    exchange.getResponseHeaders().set("Content-Type", type);
    exchange.sendResponseHeaders(status, head ? -1 : body.length);
    if (!head) {
      exchange.getResponseBody().write(body);
    }
  }

  public int port() {
    return server.getAddress().getPort();
  }

  /** Finishes the requests in hand first. */
  @Override
  public void close() {
    threads.shutdown();
    try {
      threads.awaitTermination(DRAIN_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    server.stop(0);
  }
}
