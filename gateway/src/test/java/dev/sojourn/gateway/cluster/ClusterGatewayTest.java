package dev.sojourn.gateway.cluster;

import static dev.sojourn.gateway.cluster.StubApiServer.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.crds.PortTable;
import dev.sojourn.gateway.telemetry.TelemetrySettings;
import dev.sojourn.reports.GatewayReport;
import dev.sojourn.runtime.SharedToken;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpServer;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ClusterGatewayTest {
  private static final String SERVICES = "/api/v1/services";
  private static final String PODS = "/api/v1/pods";
  private static final String TABLES = "/api/v1/namespaces/system/configmaps";
  private static final String SLICES = "/apis/discovery.k8s.io/v1/endpointslices";
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(2));
  private final StubApiServer api = new StubApiServer(vertx);
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final int port = freePortFrom(24_000);
  private final int admin = freePortFrom(port + 1);
  private ClusterGateway gateway;

  @TempDir Path folder;

  @BeforeEach
  void aFunctionExistsAndAnOlderServiceNamesItsPort() {
    api.put(SERVICES, service("an-older-claim", "2026-01-01T00:00:00Z"));
    api.put(SERVICES, json("{'metadata':{'name':'hello-pods'}}"));
    api.put(SERVICES, service("hello", "2026-02-01T00:00:00Z"));
    api.put(PODS, pod("first", "hello"));
    api.put(PODS, pod("thief", "an-older-claim"));
  }

  private CompletableFuture<Void> launch() throws IOException {
    Path token = Files.writeString(folder.resolve("token"), "secret\n");
    var settings =
        new GatewaySettings(
            "system",
            "gw",
            "",
            LOOPBACK,
            List.of(),
            token,
            folder,
            "",
            0,
            admin,
            0,
            1,
            2,
            TelemetrySettings.OFF);
    var options = new HttpClientOptions().setDefaultHost("127.0.0.1").setDefaultPort(api.port());
    gateway = new ClusterGateway(vertx, new ApiServer(vertx, options, token), settings);
    return gateway.start();
  }

  private void start() throws IOException {
    givePortTo("hello");
    launch().join();
    awaitWatches();
  }

  private void awaitWatches() {
    eventually(() -> Stream.of(SERVICES, PODS, TABLES).allMatch(api::isWatched));
  }

  private void givePortTo(String function) {
    putTable(new PortTable(Map.of(port, "shop/" + function), Map.of()).toData());
  }

  private void putTable(Map<String, String> data) {
    api.put(
        TABLES,
        new ObjectMapper()
            .valueToTree(Map.of("metadata", Map.of("name", PortTable.CONFIG_MAP), "data", data)));
  }

  @AfterEach
  void stop() {
    if (gateway != null) {
      gateway.stop();
    }
    vertx.close().await();
  }

  @Test
  void followsTheApiServerAndOutlivesItsOutage() throws Exception {
    start();
    assertThat(get(port, "/").body()).isEqualTo("first");

    api.setDown(true);
    api.delete(PODS, "first");
    api.put(PODS, pod("second", "hello"));
    assertThat(get(port, "/").body()).isEqualTo("first");
    api.setDown(false);
    awaitWatches();
    assertThat(get(port, "/").body()).isEqualTo("second");
    assertThat(get(admin, "/metrics").body())
        .contains(
            "sojourn_gateway_responses_total{code=\"2xx\",function=\"hello\",namespace=\"shop\"} 3");

    api.delete(SERVICES, "hello");
    eventually(() -> !isOpen(port));
  }

  @Test
  void isNotReadyUntilThereIsAPortTable() throws Exception {
    CompletableFuture<Void> started = launch();
    awaitWatches();
    assertThat(get(admin, "/readyz").statusCode()).isEqualTo(503);
    assertThat(isOpen(port)).isFalse();

    givePortTo("hello");
    started.join();

    assertThat(get(port, "/").body()).isEqualTo("first");
  }

  @Test
  void aServiceLosesItsPortWhenTheTableGivesItToAnother() throws Exception {
    givePortTo("an-older-claim");
    launch().join();
    awaitWatches();
    assertThat(get(port, "/").body()).isEqualTo("thief");

    givePortTo("hello");

    eventually(() -> get(port, "/").body().equals("first"));
  }

  @Test
  void servesOnWhenTheTableIsDamagedOrAnotherServiceIsBroken() throws Exception {
    start();
    api.setDown(true);
    putTable(Map.of("version", "2"));
    JsonNode broken = service("broken", "2026-01-01T00:00:00Z");
    broken.withObject("/metadata/annotations").put("sojourn.dev/route", "{");
    api.put(SERVICES, broken);
    api.setDown(false);
    awaitWatches();

    assertThat(get(port, "/").body()).isEqualTo("first");
  }

  @Test
  void streamsReportsOnlyToThoseWithTheToken() throws Exception {
    start();
    assertThat(get(admin, "/reports").statusCode()).isEqualTo(401);
    HttpRequest request =
        request(admin, "/reports").header("Authorization", "Bearer secret").build();

    try (Stream<String> lines = client.send(request, BodyHandlers.ofLines()).body()) {
      get(port, "/");
      String line = lines.filter(text -> text.contains("shop/hello")).findFirst().orElseThrow();

      GatewayReport report = new ObjectMapper().readValue(line, GatewayReport.class);
      assertThat(report.gateway()).isEqualTo("gw");
      assertThat(report.functions().get("shop/hello").arrivals().count()).isEqualTo(1);
    }
  }

  @Test
  void provesItselfToAComponentThatCallsItsAddress() throws Exception {
    start();
    var own = InetAddress.getLoopbackAddress();

    try (var reports = new SharedToken("secret").call(own, admin, "/reports", 60_000).get()) {
      assertThat((char) reports.read()).isEqualTo('{');
    }
    assertThat(get(admin, "/reports").headers().firstValue(SharedToken.PROOF_HEADER)).isEmpty();
  }

  @Test
  void servesOnUntilItHasLeftEverySlice() throws Exception {
    start();
    api.put(SLICES, json("{'metadata':{'name':'s'},'endpoints':[{'addresses':['127.0.0.1']}]}"));
    CompletableFuture<Void> stopped = CompletableFuture.runAsync(gateway::stop);
    gateway = null;
    eventually(() -> api.isWatched(SLICES));

    assertThat(get(admin, "/readyz").statusCode()).isEqualTo(503);
    assertThat(get(port, "/").headers().firstValue("connection")).contains("close");
    assertThat(stopped).isNotDone();

    api.put(SLICES, json("{'metadata':{'name':'s'},'endpoints':[{'addresses':['10.0.0.9']}]}"));
    stopped.join();
    assertThat(isOpen(port)).isFalse();
  }

  private JsonNode service(String name, String created) {
    JsonNode service =
        json(
            """
            {'metadata':{'name':'%s','namespace':'shop','creationTimestamp':'%s',
             'labels':{'sojourn.dev/function':'%1$s'}},'spec':{'ports':[{'targetPort':%3$d}]}}"""
                .formatted(name, created, port));
    JsonNode route =
        json("{'version':1,'port':1,'timeoutSeconds':60,'sloSeconds':1,'sloQuantile':0.9}");
    ((ObjectNode) service.get("metadata"))
        .putObject("annotations")
        .put("sojourn.dev/route", route.toString());
    return service;
  }

  private JsonNode pod(String name, String function) {
    HttpServer server =
        vertx
            .createHttpServer()
            .requestHandler(r -> r.response().end(name))
            .listen(0, "127.0.0.1")
            .await();
    return json(
        """
        {'metadata':{'name':'%s','namespace':'shop','labels':{'sojourn.dev/function':'%s'}},
         'spec':{'containers':[{'ports':[{'containerPort':%d}]}]},'status':{'podIP':'127.0.0.1'}}"""
            .formatted(name, function, server.actualPort()));
  }

  private HttpResponse<String> get(int to, String path) throws IOException, InterruptedException {
    return client.send(request(to, path).build(), BodyHandlers.ofString());
  }

  private static HttpRequest.Builder request(int to, String path) {
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + to + path));
  }

  private static void eventually(Callable<Boolean> condition) {
    await()
        .atMost(Duration.ofSeconds(60))
        .ignoreExceptionsInstanceOf(IOException.class)
        .until(condition);
  }

  private static boolean isOpen(int port) throws IOException {
    try (var socket = new Socket(LOOPBACK, port)) {
      return socket.isConnected();
    } catch (ConnectException refused) {
      return false;
    }
  }

  /** Functions' ports lie below those that the kernel hands out. */
  private static int freePortFrom(int first) {
    try (var socket = new ServerSocket(first)) {
      return socket.getLocalPort();
    } catch (IOException taken) {
      return freePortFrom(first + 1);
    }
  }
}
