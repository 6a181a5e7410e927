package dev.sojourn.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A pod with one ordinary slot, which a request that waits for its caller must not keep. */
class SlowCallersTest {
  private static final String ROUTE = "'concurrency':1,'streamSlots':100,'sloSeconds':60";

  /** Far more than the kernel buffers of two loopback connections. */
  private static final int LARGE = 64 << 20;

  @AutoClose final Rig rig = new Rig();
  private final HeldRequests held = new HeldRequests();

  private void serve(String route) {
    rig.serve(
        route,
        rig.pod(
            "a",
            request -> {
              switch (request.path()) {
                case "/upload" -> {
                  held.handle(request);
                  request.body().onSuccess(request.response()::end);
                }
                case "/download" -> request.response().end(Buffer.buffer(new byte[LARGE]));
                case "/held" -> held.handle(request.pause());
                default -> request.response().end("quick");
              }
            }));
  }

  private Wire beginPost(String path, int length) throws IOException {
    return rig.wire()
        .send("POST " + path + " HTTP/1.1\nHost: x\nContent-Length: " + length + "\n\n");
  }

  private void assertAnotherRequestIsServed() {
    assertThat(rig.get("/").join().body()).isEqualTo("quick");
  }

  @Test
  void aSlowUploadGivesUpItsSlotAndItsWaitIsNoLatency() throws IOException {
    serve(ROUTE);
    long start = System.nanoTime();
    Wire upload = beginPost("/upload", 2).send("a");
    held.awaitSeen(1);

    assertAnotherRequestIsServed();
    double quick = latencySum();
    long waitBegins = System.nanoTime();
    rig.awaitAWholeSecond();
    long waited = System.nanoTime() - waitBegins;

    assertThat(upload.send("b").response()).endsWith("ab");
    double reported = rig.awaitVerdicts(2).latency().quantile(1);
    double rest = (System.nanoTime() - start - waited) / 1e9;
    assertThat(latencySum() - quick).isLessThan(Math.min(rest, waited / 1e9));
    assertThat(reported).isLessThan(waited / 1e9);
  }

  private double latencySum() {
    rig.gateway.livePeers().join();
    return rig.meters.get("sojourn.gateway.latency").timer().totalTime(TimeUnit.SECONDS);
  }

  @Test
  void anUploadThatTricklesWithoutAPauseIsSlowToo() throws Exception {
    serve(ROUTE);
    Wire upload = beginPost("/upload", 10_000);
    held.awaitSeen(1);

    var other = rig.get("/");
    for (int sent = 0; !other.isDone(); sent++) {
      assertThat(sent).as("bytes sent while the other request waits").isLessThan(9_000);
      upload.send("x");
      Thread.sleep(2);
    }

    assertThat(other.join().body()).isEqualTo("quick");
  }

  @Test
  void uploadsThatWereSlowInTheQueueTakeNoOrdinarySlotAtAll() throws Exception {
    serve(ROUTE);
    var blocker = rig.get("/held");
    HttpServerRequest blocking = held.next();
    List<Wire> uploads = new ArrayList<>();
    for (int i = 0; i < 60; i++) {
      uploads.add(beginPost("/upload", 2).send("a"));
    }
    rig.awaitLoad(load -> load.occupancy().waiting() == uploads.size());
    rig.awaitAWholeSecond();
    int reportsBefore = rig.loads().size();

    blocking.response().end();

    blocker.join();
    assertAnotherRequestIsServed();
    // Had each been watched for 50 ms first, they would have spanned three reports or more.
    assertThat(rig.loads().size() - reportsBefore).isLessThan(3);
  }

  @Test
  void theSlotIsThePodsAgainWhenTheUploadHasEnded() throws Exception {
    serve(ROUTE);
    Wire upload = beginPost("/held", 2).send("a");
    HttpServerRequest request = held.next();
    assertAnotherRequestIsServed();

    var body = request.resume().body();
    upload.send("b");
    Rig.join(body);
    var other = rig.get("/");

    rig.awaitLoad(load -> load.occupancy().waiting() == 1);
    request.response().end();
    assertThat(other.join().body()).isEqualTo("quick");
  }

  @Test
  void aPodThatDoesNotReadIsNoSlowCaller() throws Exception {
    serve(ROUTE);
    HttpClient client = Rig.VERTX.createHttpClient();
    rig.closing(client::close);
    Rig.join(client.request(HttpMethod.PUT, rig.port, "127.0.0.1", "/held"))
        .end(Buffer.buffer(new byte[LARGE]));
    held.awaitSeen(1);
    rig.awaitAWholeSecond();

    var other = rig.get("/");

    rig.awaitLoad(load -> load.occupancy().waiting() == 1);
    rig.awaitAWholeSecond();
    assertThat(other).isNotDone();
  }

  @Test
  void anOpenGrpcRequestGivesUpItsSlot() {
    serve(ROUTE);
    HttpClient client = Rig.http2Client();
    rig.closing(client::close);
    HttpClientRequest call =
        Rig.join(client.request(HttpMethod.POST, rig.port, "127.0.0.1", "/held"));
    call.putHeader("content-type", "application/grpc").setChunked(true).write("one");
    held.awaitSeen(1);

    assertAnotherRequestIsServed();
  }

  @Test
  void aCallerWhoDoesNotReadGivesUpItsSlot() throws IOException {
    serve(ROUTE);
    Wire download = rig.wire().send("GET /download HTTP/1.1\nHost: x\nConnection: close\n\n");
    download.head();

    assertAnotherRequestIsServed();

    assertThat(download.socket.getInputStream().transferTo(OutputStream.nullOutputStream()))
        .isEqualTo(LARGE);
    rig.awaitRequests("default", "served", 2);
  }

  @Test
  void anUploadThatStandsStillForTheTimeoutIsNoFaultOfThePod() throws IOException {
    serve("'timeoutSeconds':2,'sloSeconds':2");

    assertThat(beginPost("/upload", 2).send("a").response()).startsWith("HTTP/1.1 504");

    rig.awaitRequests("default", "abandoned", 1);
    rig.awaitLoad(load -> load.occupancy().inFlight() == 0);
    assertThat(rig.outcomes().sloMisses()).isZero();
    assertThat(rig.count("errors", "cause", "timeout")).isOne();
  }
}
