package dev.sojourn.examples;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** What the sample functions share: a server that listens where it is told and stops gently. */
public abstract class SampleServer implements AutoCloseable {
  static final int MAX_CONNECTIONS = 2048;
  private static final int DRAIN_SECONDS = 25;

  private final InetSocketAddress address;
  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();

  /** Takes its settings as the environment would give them. */
  SampleServer(Map<String, String> environment, HttpHandler handler) throws IOException {
    // Else Nagle's algorithm holds the body back for 40 ms.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    System.setProperty("sun.net.httpserver.maxIdleConnections", Integer.toString(MAX_CONNECTIONS));
    // Each connection takes at most one thread.
    System.setProperty("jdk.httpserver.maxConnections", Integer.toString(MAX_CONNECTIONS));
    int port = Integer.parseInt(environment.getOrDefault("PORT", "8080"));
    String host = environment.get("HOST");
    address = host == null ? new InetSocketAddress(port) : new InetSocketAddress(host, port);
    server = HttpServer.create();
    server.createContext("/", handler);
    server.setExecutor(threads);
  }

  /** An open port says that the pod is ready, so all that is slow comes before it. */
  void listen() throws IOException {
    server.bind(address, MAX_CONNECTIONS);
    server.start();
  }

  void serveUntilTerminated() throws IOException {
    // First, as a pod can be told to stop just when it has taken its first requests.
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    listen();
    Instant listening = Instant.now();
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

  /** Finishes the requests that have come first. */
  @Override
  public void close() {
    awaitAccepted();
    threads.shutdown();
    try {
      threads.awaitTermination(DRAIN_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    server.stop(0);
  }

  /** Connections are taken in order, so once an empty one of ours is, all before it have been. */
  private void awaitAccepted() {
    InetSocketAddress bound = server.getAddress();
    if (bound == null) {
      return;
    }
    InetAddress host = bound.getAddress();
    try (Socket last =
        new Socket(
            host.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : host, bound.getPort())) {
      last.setSoTimeout(DRAIN_SECONDS * 1000);
      last.shutdownOutput();
      last.getInputStream().transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      System.err.println("stopping without waiting for new connections: " + e);
    }
  }
}
