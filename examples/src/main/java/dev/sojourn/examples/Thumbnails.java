package dev.sojourn.examples;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/**
 * The sample function: it draws a PNG thumbnail for each request. For experiments it can also wait,
 * burn CPU time and start late; examples/README.md lists the settings.
 */
public final class Thumbnails implements AutoCloseable {
  private static final int MAX_CONNECTIONS = 2048;
  private static final int DRAIN_SECONDS = 25;

  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();

  /** Starts to listen, with settings as the environment would give them. */
  public Thumbnails(Map<String, String> environment) throws IOException {
    // Else Nagle's algorithm holds the body back for 40 ms.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    System.setProperty("sun.net.httpserver.maxIdleConnections", Integer.toString(MAX_CONNECTIONS));
    // Each connection takes at most one thread.
    System.setProperty("jdk.httpserver.maxConnections", Integer.toString(MAX_CONNECTIONS));
    int port = Integer.parseInt(environment.getOrDefault("PORT", "8080"));
    String host = environment.get("HOST");
    ThumbnailHandler handler = new ThumbnailHandler(environment);
    server =
        HttpServer.create(
            host == null ? new InetSocketAddress(port) : new InetSocketAddress(host, port),
            MAX_CONNECTIONS);
    server.createContext("/", handler);
    server.setExecutor(threads);
    server.start();
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    Map<String, String> environment = System.getenv();
    TimeUnit.NANOSECONDS.sleep(Delay.nanos(environment.getOrDefault("START_DELAY", "0s")));
    Thumbnails function = new Thumbnails(environment);
    Instant listening = Instant.now();
    Runtime.getRuntime().addShutdownHook(new Thread(function::close));
    System.out.println("listening on port " + function.port() + " at " + listening);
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
