package dev.sojourn.benchmarks.scale;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.sojourn.crds.Names;
import dev.sojourn.reports.GatewayReport;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.runtime.SharedToken;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** Streams load reports as a gateway does, and carries no requests. */
final class StandInGateway implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Map<String, BusyFunction> busy = new ConcurrentHashMap<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server;
  private final String name;
  private final Supplier<SharedToken> token;

  /** The token is asked for at each call, as it is the operator that makes it. */
  StandInGateway(String name, String address, Supplier<SharedToken> token) throws IOException {
    this.token = token;
    this.name = name;
    server = HttpServer.create(new InetSocketAddress(address, 9090), 0);
    server.createContext("/reports", this::stream);
    server.setExecutor(threads);
    server.start();
  }

  void load(String namespace, List<String> functions) {
    var random = new Random(name.hashCode());
    for (int i = 0; i < functions.size(); i++) {
      busy.put(
          Names.key(namespace, functions.get(i)), new BusyFunction(functions.get(i), i, random));
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
    server.stop(0);
  }

  private void stream(HttpExchange exchange) throws IOException {
    try (exchange) {
      exchange
          .getResponseHeaders()
          .set(
              SharedToken.PROOF_HEADER,
              token.get().proofOf(exchange.getLocalAddress().getAddress()));
      exchange.sendResponseHeaders(200, 0);
      for (long due = System.nanoTime(); !threads.isShutdown(); due += 1_000_000_000) {
        LockSupport.parkNanos(due - System.nanoTime());
        Map<String, LoadReport> loads = new HashMap<>();
        busy.forEach((key, function) -> loads.put(key, function.nextSecond()));
        exchange
            .getResponseBody()
            .write(
                (JSON.writeValueAsString(new GatewayReport(name, false, loads)) + "\n")
                    .getBytes(UTF_8));
        exchange.getResponseBody().flush();
      }
    }
  }
}
