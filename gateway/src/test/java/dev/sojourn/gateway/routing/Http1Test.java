package dev.sojourn.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpServerRequest;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Http1Test {
  @AutoClose final Rig rig = new Rig();
  private final AtomicReference<MultiMap> seen = new AtomicReference<>();

  private void echo(HttpServerRequest request) {
    seen.set(request.headers());
    request
        .body()
        .onSuccess(
            body -> request.response().end(request.method() + " " + request.uri() + " " + body));
  }

  @Test
  void passesEndToEndHeadersAndDropsHopByHopOnes() throws IOException {
    rig.serve("", rig.pod("a", this::echo));

    String response =
        rig.wire()
            .send(
                """
                POST /a%2Fb?c=d HTTP/1.1
                Host: shop.example.com
                Connection: x-secret, content-length, upgrade
                X-Secret: 1
                Keep-Alive: 5
                Upgrade: h2c
                Proxy-Authorization: Basic abc
                TE: gzip
                Sojourn-Relay: forged
                X-Forwarded-For: 10.1.1.1
                X-Forwarded-Proto: https
                Forwarded: for=10.1.1.1
                traceparent: 00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01
                Content-Length: 2

                hi""")
            .response();

    assertThat(response).startsWith("HTTP/1.1 200").endsWith("POST /a%2Fb?c=d hi");
    assertThat(seen.get().entries())
        .map(header -> header.getKey().toLowerCase(Locale.ROOT) + ": " + header.getValue())
        .containsExactlyInAnyOrder(
            "host: shop.example.com",
            "x-forwarded-for: 10.1.1.1, 127.0.0.1",
            "x-forwarded-proto: https",
            "forwarded: for=10.1.1.1, for=127.0.0.1",
            "traceparent: 00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01",
            "content-length: 2");
  }

  @Test
  void answersPipelinedRequestsInOrder() throws IOException {
    rig.serve("", rig.pod("a", this::echo));
    Wire wire = rig.wire();

    wire.send(
        """
        GET /1 HTTP/1.1
        Host: x

        HEAD /2 HTTP/1.1
        Host: x

        PUT /3 HTTP/1.1
        Host: x
        Transfer-Encoding: chunked

        2
        ab
        1
        c
        0

        """);

    assertThat(wire.response()).endsWith("GET /1 ");
    assertThat(wire.head()).startsWith("HTTP/1.1 200");
    assertThat(wire.response()).startsWith("HTTP/1.1 200").endsWith("PUT /3 abc");
  }

  @Test
  void givesAnOldCallerAChunkedAnswerPlainAndCloses() throws IOException {
    rig.serve("", rig.pod("a", request -> request.response().setChunked(true).end("plain")));

    assertThat(rig.wire().send("GET / HTTP/1.0\n\n").rest())
        .doesNotContain("chunked")
        .endsWith("\r\n\r\nplain");
  }

  @Test
  void passesTrailersOn() throws IOException {
    rig.serve(
        "", rig.pod("a", r -> r.response().setChunked(true).putTrailer("sum", "7").end("body")));

    assertThat(rig.wire().send("GET / HTTP/1.1\nHost: x\nConnection: close\n\n").rest())
        .endsWith("4\r\nbody\r\n0\r\nsum: 7\r\n\r\n");
  }

  @Test
  void invitesTheBodyOfACallerWhoWaitsForThat() throws IOException {
    rig.serve("", rig.pod("a", this::echo));
    Wire wire =
        rig.wire().send("PUT / HTTP/1.1\nHost: x\nExpect: 100-continue\nContent-Length: 2\n\n");

    assertThat(wire.head()).startsWith("HTTP/1.1 100");
    assertThat(wire.send("hi").response()).endsWith("PUT / hi");
  }

  @Test
  void carriesALargeBodyThatHadToWait() {
    rig.serve("");
    String body = "0123456789".repeat(300_000);
    var response = Rig.send(Rig.request(rig.port, "/").PUT(BodyPublishers.ofString(body)));
    rig.awaitLoad(load -> load.occupancy().waiting() == 1);

    rig.setPods(rig.pod("a", this::echo));

    assertThat(response.join().body().equals("PUT / " + body)).isTrue();
  }

  @Test
  void passesOnAnAnswerThatComesBeforeTheBodyIsRead() throws IOException {
    rig.serve("", rig.pod("a", request -> request.pause().response().setStatusCode(413).end("no")));

    Wire wire = rig.wire().send("PUT / HTTP/1.1\nHost: x\nContent-Length: 9999999\n\nsome");

    assertThat(wire.rest()).startsWith("HTTP/1.1 413").contains("connection: close").endsWith("no");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "not http at all\n\n",
        "GET / HTTP/1.1\n\n",
        "CONNECT x:1 HTTP/1.1\nHost: x\n\n",
        "POST / HTTP/1.1\nHost: x\nContent-Length: 1\nContent-Length: 2\n\nab",
        "POST / HTTP/1.1\nHost: x\nTransfer-Encoding: gzip, chunked\n\n0\n\n",
        "POST / HTTP/1.1\nHost: x\nTransfer-Encoding: chunked\n\nzz\n"
      })
  void refusesWhatItCannotFrameSafely(String request) throws IOException {
    rig.serve("", rig.pod("a", this::echo));

    assertThat(rig.wire().send(request).rest()).startsWith("HTTP/1.1 400").contains("bad_request");
    assertThat(seen.get()).isNull();
  }

  @ParameterizedTest
  @CsvSource({"1, 33000", "200, 1", "1000, 1"})
  void refusesHeadersPastTheLimit(int count, int length) throws IOException {
    rig.serve("");
    String headers = ("Big: " + "x".repeat(length) + "\n").repeat(count);

    Wire wire = rig.wire().send("GET / HTTP/1.1\nHost: x\n" + headers + "\n");

    assertThat(wire.response()).startsWith("HTTP/1.1 431").contains("32 KiB");
  }

  @Test
  void namesAPortThatIsTaken() {
    rig.serve("");
    var taken = new InetSocketAddress(InetAddress.getLoopbackAddress(), rig.port);

    assertThatThrownBy(() -> rig.gateway.serve("test/other", Rig.route(""), taken).join())
        .hasMessageContaining("Cannot listen on 127.0.0.1:" + rig.port);
  }

  @Test
  void closesTheConnectionsOfAFreedPort() throws IOException {
    rig.serve("");
    Wire waiting = rig.wire().send("GET / HTTP/1.1\nHost: x\n\n");
    rig.awaitLoad(load -> load.occupancy().waiting() == 1);

    rig.gateway.remove(Rig.FUNCTION);

    assertThat(waiting.rest()).startsWith("HTTP/1.1 503").contains("closed");
  }
}
