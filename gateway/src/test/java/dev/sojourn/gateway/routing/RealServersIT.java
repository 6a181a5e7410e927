package dev.sojourn.gateway.routing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** With the gateway between them, curl and h2load get from a real server what they get without. */
@ParameterizedClass
@CsvSource({
  "uvicorn asgi:app --port 0 --http h11 --no-access-log, false",
  "uvicorn asgi:app --port 0 --http httptools --no-access-log, false",
  "gunicorn wsgi:app --bind 127.0.0.1:0 --no-control-socket, false",
  "gunicorn wsgi:app --bind 127.0.0.1:0 --no-control-socket --threads 4, false",
  "node server.js http, false",
  "node server.js http2, true",
  "GO, false",
  "GO, true"
})
class RealServersIT {
  private static final String HTTP2 = "--http2-prior-knowledge";

  @TempDir static Path files;
  private static Program server;

  @Parameter(0)
  String command;

  @Parameter(1)
  boolean http2;

  @AutoClose final Rig rig = new Rig(1);

  @BeforeAll
  static void prepare() throws Exception {
    Program.run("go build -o " + files.resolve("server") + " server.go");
    byte[] large = new byte[3 << 20];
    new Random(1).nextBytes(large);
    Files.write(files.resolve("large"), large);
    Files.writeString(files.resolve("small"), "small", UTF_8);
  }

  @BeforeParameterizedClassInvocation
  static void start(String command) throws IOException {
    server = new Program(command.replace("GO", files.resolve("server").toString()));
  }

  @AfterParameterizedClassInvocation
  static void stop() throws IOException {
    server.close();
  }

  @BeforeEach
  void serve() throws IOException {
    rig.serve("'concurrency':4", server.asPod(http2));
  }

  private static String curl(String protocol, String arguments, int port) throws Exception {
    return Program.run(
        "curl -q -sS --noproxy * -w |%{http_code} "
            + protocol
            + " "
            + arguments
                .replace("URL", "http://127.0.0.1:" + port)
                .replace("FILES", files.toString()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "URL/?a=%2F%c3%a9&b",
        "URL/stream",
        "--head -o /dev/null URL/?body",
        "--data-binary @FILES/small URL/",
        "--data-binary @FILES/large URL/",
        "--data-binary @FILES/large -H Expect:100-continue --expect100-timeout 600 URL/",
        "--data-binary @FILES/large -H Transfer-Encoding:chunked URL/",
        "--upload-file FILES/small URL/",
        "URL/deny"
      })
  void curlGetsTheSameAnswer(String arguments) throws Exception {
    String direct = curl(http2 ? HTTP2 : "--http1.1", arguments, server.port());

    for (String protocol : new String[] {"--http1.1", HTTP2}) {
      String proxied = curl(protocol, arguments, rig.port);
      assertThat(proxied.equals(direct))
          .as("%s gets %.200s, not %.200s", protocol, proxied, direct)
          .isTrue();
    }
  }

  @Test
  void curlSpeaksHttp10() throws Exception {
    assertThat(curl("--http1.0", "URL/stream", rig.port)).isEqualTo("onetwo|200");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/crash", "/deny"})
  void onlyTheCallerAtFaultFails(String path) {
    for (int i = 0; i < 20; i++) {
      var bad = Rig.send(Rig.request(rig.port, path).POST(BodyPublishers.ofString("bad")));

      assertThat(bad.join().statusCode()).isIn(401, 500, 502);
      assertThat(Rig.post(rig.port, "good").join().body()).isEqualTo("good");
    }
  }

  @Test
  void aServerThatStopsForACallerWhoLeftFreesItsSlot() throws IOException {
    assumeTrue(!command.startsWith("gunicorn"), "WSGI cannot tell that a caller has left");
    rig.serve("'concurrency':1,'timeoutSeconds':600", server.asPod(http2));
    Wire leaver = rig.wire().send("POST /generate HTTP/1.1\nHost: x\nContent-Length: 0\n\n");
    server.awaitOutput(Pattern.compile("generating"));

    leaver.close();

    assertThat(Rig.post(rig.port, "next").join().body()).isEqualTo("next");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--h1 -m 1", "--h1 -m 4", "-m 16"})
  void h2loadSeesNoFailure(String mode) throws Exception {
    String load = "h2load -n 400 -c 8 %s -d %s http://127.0.0.1:%d/";

    assertThat(Program.run(load.formatted(mode, files.resolve("small"), rig.port)))
        .contains("400 succeeded, 0 failed", "400 2xx", "(2000) data");
  }
}
