package dev.sojourn.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.WebSocket;
import io.vertx.core.http.WebSocketClient;
import io.vertx.core.streams.WriteStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class StreamsTest {
  private static final int CHUNK_BYTES = 64 * 1024;

  /** Far more than the kernel buffers of two loopback connections. */
  private static final int CHUNKS = 2048;

  @AutoClose final Rig rig = new Rig();
  private final HeldRequests held = new HeldRequests();

  @Test
  void aWebSocketOutlastsTheTimeoutKeepsItsPodAndIsTimedToItsHandshake()
      throws InterruptedException {
    rig.serve(
        "'concurrency':1",
        rig.pod(
            "a", r -> r.toWebSocket().onSuccess(s -> s.textMessageHandler(s::writeTextMessage))));
    var echoes = new LinkedBlockingQueue<String>();
    WebSocketClient client = Rig.VERTX.createWebSocketClient();
    rig.closing(client::close);
    WebSocket socket = Rig.join(client.connect(rig.port, "127.0.0.1", "/"));
    socket.textMessageHandler(echoes::add);

    rig.gateway
        .serve(Rig.FUNCTION, Rig.route("'concurrency':1,'timeoutSeconds':0.3"), Rig.ANY_PORT)
        .join();
    assertThat(rig.get("/").join().body()).contains("queue_timeout");
    socket.writeTextMessage("still here");

    assertThat(echoes.poll(60, TimeUnit.SECONDS)).isEqualTo("still here");
    socket.close();
    rig.awaitLoad(load -> load.occupancy().inFlight() == 0);
    assertThat(rig.timed("first.byte")).isOne();
    assertThat(rig.timed("latency")).isZero();
    assertThat(rig.count("requests", "outcome", "served")).isOne();
  }

  @Test
  void eachEventArrivesBeforeTheNextIsSent() throws Exception {
    rig.serve("", rig.pod("a", held));
    Wire wire = rig.wire().send("GET / HTTP/1.1\nHost: x\n\n");
    HttpServerResponse events = held.next().response();
    events.setChunked(true).putHeader("content-type", "text/event-stream").writeHead();
    assertThat(wire.head()).startsWith("HTTP/1.1 200");

    for (int i = 0; i < 5; i++) {
      events.write("data: " + i + "\n\n");
      assertThat(wire.until("\n\n")).endsWith("data: " + i + "\n\n");
    }
    wire.close();

    await().until(events::closed);
    rig.awaitLoad(load -> load.occupancy().inFlight() == 0);
    assertThat(rig.timed("first.byte")).isOne();
    assertThat(rig.timed("latency")).isZero();
    assertThat(rig.count("requests", "outcome", "served")).isOne();
  }

  @Test
  void aCallerWhoDoesNotReadHoldsThePodBack() throws IOException {
    var written = new AtomicInteger();
    rig.serve(
        "",
        rig.pod(
            "a",
            request ->
                pour(
                    request.response().putHeader("content-length", "" + CHUNKS * CHUNK_BYTES),
                    written)));
    Wire wire = rig.wire().send("GET / HTTP/1.1\nHost: x\nConnection: close\n\n");
    wire.head();

    assertThat(standstill(written)).isLessThan(CHUNKS / 2);
    assertThat(wire.socket.getInputStream().transferTo(OutputStream.nullOutputStream()))
        .isEqualTo((long) CHUNKS * CHUNK_BYTES);
  }

  @Test
  void aPodThatDoesNotReadHoldsTheCallerBack() throws InterruptedException {
    var written = new AtomicInteger();
    var received = new AtomicLong();
    rig.serve("", rig.pod("a", request -> held.handle(request.pause())));
    var client = Rig.VERTX.createHttpClient();
    rig.closing(client::close);
    client
        .request(HttpMethod.PUT, rig.port, "127.0.0.1", "/")
        .onSuccess(request -> pour(request.setChunked(true), written));
    HttpServerRequest upload = held.next();

    assertThat(standstill(written)).isLessThan(CHUNKS / 2);
    upload.handler(chunk -> received.addAndGet(chunk.length())).resume();
    await().until(() -> received.get() == (long) CHUNKS * CHUNK_BYTES);
  }

  private static void pour(WriteStream<Buffer> stream, AtomicInteger written) {
    if (written.getAndIncrement() == CHUNKS) {
      stream.end();
    } else {
      stream
          .write(Buffer.buffer(new byte[CHUNK_BYTES]))
          .onSuccess(done -> Rig.VERTX.runOnContext(run -> pour(stream, written)));
    }
  }

  private static int standstill(AtomicInteger count) {
    var last = new AtomicInteger(-1);
    await()
        .pollInterval(Duration.ofMillis(200))
        .until(() -> last.getAndSet(count.get()) == count.get());
    return last.get();
  }
}
