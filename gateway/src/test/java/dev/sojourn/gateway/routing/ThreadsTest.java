package dev.sojourn.gateway.routing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sojourn.gateway.http.Budget;
import dev.sojourn.gateway.http.Port;
import dev.sojourn.gateway.http.Transports;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Occupancy;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What holds although a function's callers are on several threads. */
class ThreadsTest {
  private static final String REQUEST = "GET / HTTP/1.1\r\nHost: x\r\n\r\n";

  @AutoClose final Rig rig = new Rig();

  @Test
  void connectionsAreDealtEvenly() throws IOException {
    var threads = rig.closing(new Transports(2));
    var served = new ConcurrentLinkedQueue<Integer>();
    int port =
        new Port(
                threads,
                new Budget(100),
                exchange -> served.add(exchange.transport().index()),
                () -> {})
            .bind(Rig.ANY_PORT)
            .join();

    for (int i = 0; i < 10; i++) {
      send(rig.closing(new Socket(InetAddress.getLoopbackAddress(), port)));
    }

    await().until(() -> served.size() == 10);
    assertThat(served).filteredOn(thread -> thread == 0).hasSize(5);
  }

  @Test
  void callersWhoLeaveWhileAnotherThreadServesThemLeakNoSlot() throws IOException {
    var atPod = new AtomicInteger();
    var most = new AtomicInteger();
    rig.serve(
        "'concurrency':2",
        rig.pod(
            "a",
            request -> {
              most.accumulateAndGet(atPod.incrementAndGet(), Math::max);
              Rig.VERTX.setTimer(
                  1,
                  fired -> {
                    atPod.decrementAndGet();
                    request.response().end("done");
                  });
            }));

    var patient = new ArrayList<CompletableFuture<HttpResponse<String>>>();
    for (int i = 0; i < 200; i++) {
      try (var impatient = new Socket(InetAddress.getLoopbackAddress(), rig.port)) {
        send(impatient);
        patient.add(Rig.post(rig.port, ""));
      }
    }

    assertThat(patient).allMatch(response -> response.join().body().equals("done"));
    assertThat(most).hasValueLessThanOrEqualTo(2);
    await()
        .until(
            () -> {
              Occupancy last =
                  rig.loads().stream()
                      .map(LoadReport::occupancy)
                      .reduce(Occupancy.NONE, (earlier, later) -> later);
              return rig.outcomes().latency().count() >= 200
                  && last.inFlight() + last.waiting() == 0;
            });
  }

  /** The pod takes its next connection only when the last has been closed. */
  @Test
  void anIdleConnectionOfOneThreadDoesNotBlockAPodWithOneWorker() throws IOException {
    var server = rig.closing(new ServerSocket(0, 50, InetAddress.getLoopbackAddress()));
    new Thread(() -> serveOneAtATime(server)).start();
    // Left alone, the idle connection would outlast this timeout.
    rig.serve(
        "'concurrency':1,'timeoutSeconds':20",
        PodEndpoint.of(
            "a", (InetSocketAddress) server.getLocalSocketAddress(), PodEndpoint.State.READY));

    for (int i = 0; i < 2 * Rig.THREADS; i++) {
      Socket caller = rig.closing(new Socket(InetAddress.getLoopbackAddress(), rig.port));
      send(caller);
      assertThat(lines(caller).readLine()).contains("200");
    }
  }

  private static void serveOneAtATime(ServerSocket server) {
    while (!server.isClosed()) {
      try (Socket connection = server.accept()) {
        BufferedReader in = lines(connection);
        for (String line = in.readLine(); line != null; line = in.readLine()) {
          if (line.isEmpty()) {
            connection
                .getOutputStream()
                .write(
                    "HTTP/1.1 200 OK\r\nKeep-Alive: timeout=600\r\nContent-Length: 0\r\n\r\n"
                        .getBytes(UTF_8));
          }
        }
      } catch (IOException closed) {
        // Either the connection or the test has ended.
      }
    }
  }

  private static void send(Socket caller) throws IOException {
    caller.getOutputStream().write(REQUEST.getBytes(UTF_8));
  }

  private static BufferedReader lines(Socket socket) throws IOException {
    return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
  }
}
