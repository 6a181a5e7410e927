package dev.sojourn.gateway.routing;

import static java.util.Objects.requireNonNull;

import dev.sojourn.gateway.routing.PodEndpoint.State;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** An HTTP/1 pod that reads heads, and leaves every other byte to the test. */
final class RawPod implements AutoCloseable {
  final List<String> heads = new CopyOnWriteArrayList<>();
  private final ServerSocket server = new ServerSocket(0, 100, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Wire> connections = new CopyOnWriteArrayList<>();
  private final BlockingQueue<Request> requests = new LinkedBlockingQueue<>();

  /** A request of which the head has been read. */
  final class Request {
    final String head;
    final Wire wire;

    private Request(String head, Wire wire) {
      this.head = head;
      this.wire = wire;
    }

    void answer(int status, String body) throws IOException {
      answer("HTTP/1.1 " + status + " X\nContent-Length: " + body.length() + "\n\n" + body);
    }

    /** Sends the text, and goes on to read the connection's next head. */
    void answer(String text) throws IOException {
      listen(wire.send(text));
    }
  }

  RawPod() throws IOException {
    threads.execute(this::accept);
  }

  private void accept() {
    try {
      while (true) {
        var wire = new Wire(server.accept());
        connections.add(wire);
        listen(wire);
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }

  private void listen(Wire wire) {
    threads.execute(
        () -> {
          try {
            String head = wire.head();
            heads.add(head);
            requests.add(new Request(head, wire));
          } catch (IOException closed) {
            // The gateway had no more use for the connection.
          }
        });
  }

  PodEndpoint endpoint() {
    return PodEndpoint.of("raw", (InetSocketAddress) server.getLocalSocketAddress(), State.READY);
  }

  Request next() throws InterruptedException {
    return requireNonNull(requests.poll(60, TimeUnit.SECONDS), "no request came");
  }

  @Override
  public void close() throws IOException {
    server.close();
    for (Wire wire : connections) {
      wire.close();
    }
    threads.shutdown();
  }
}
