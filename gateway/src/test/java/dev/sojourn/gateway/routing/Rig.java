package dev.sojourn.gateway.routing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import dev.sojourn.crds.Route;
import dev.sojourn.gateway.routing.PodEndpoint.State;
import dev.sojourn.gateway.telemetry.Telemetry;
import dev.sojourn.gateway.telemetry.TelemetrySettings;
import dev.sojourn.reports.GatewayReport;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Outcomes;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.http.HttpClientAgent;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/** Real gateways, pods and callers on the loopback address. */
final class Rig implements AutoCloseable {
  static final String FUNCTION = "test/function";

  /** More than one, so that every test also hands requests from thread to thread. */
  static final int THREADS = 3;

  static final Vertx VERTX = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
  static final InetSocketAddress ANY_PORT =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  static {
    org.awaitility.Awaitility.setDefaultTimeout(Duration.ofSeconds(60));
    org.awaitility.Awaitility.setDefaultPollInterval(Duration.ofMillis(10));
  }

  final MeterRegistry meters = new SimpleMeterRegistry();
  final List<GatewayReport> reports = new CopyOnWriteArrayList<>();
  final Gateway gateway;
  private final int threads;
  final Telemetry telemetry;
  private final List<AutoCloseable> parts = new CopyOnWriteArrayList<>();

  /** The port of {@link #FUNCTION} at {@link #gateway}. */
  int port;

  Rig() {
    this(THREADS);
  }

  /** With one thread, all callers share the connections to a pod. */
  Rig(int threads) {
    this(threads, TelemetrySettings.OFF, OutputStream.nullOutputStream());
  }

  Rig(TelemetrySettings settings, OutputStream accessLog) {
    this(THREADS, settings, accessLog);
  }

  private Rig(int threads, TelemetrySettings settings, OutputStream accessLog) {
    this.threads = threads;
    telemetry = Telemetry.start(settings, "first", accessLog, meters);
    gateway = anotherGateway("first");
    closing(telemetry);
  }

  private Gateway gateway(String name, String zone) {
    var made = new Gateway(name, zone, threads, meters, telemetry);
    made.subscribe(reports::add);
    return made;
  }

  Gateway anotherGateway(String name) {
    return anotherGateway(name, "");
  }

  Gateway anotherGateway(String name, String zone) {
    return closing(gateway(name, zone));
  }

  <T extends AutoCloseable> T closing(T part) {
    parts.add(part);
    return part;
  }

  /** A route with a timeout of a minute, changed by the given JSON members. */
  static Route route(String members) {
    return Route.fromJson(
        "{\"version\":1,\"port\":8080,\"timeoutSeconds\":60,\"sloSeconds\":0.1,\"sloQuantile\":0.95"
            + (members.isEmpty() ? "" : "," + members.replace('\'', '"'))
            + "}");
  }

  void serve(String routeMembers, PodEndpoint... pods) {
    port = gateway.serve(FUNCTION, route(routeMembers), ANY_PORT).join();
    setPods(pods);
  }

  /** Returns once the gateway has taken the list. */
  void setPods(PodEndpoint... pods) {
    gateway.setPods(FUNCTION, List.of(pods));
    gateway.livePeers().join();
  }

  PodEndpoint pod(String name, Handler<HttpServerRequest> handler) {
    return pod(name, 0, handler);
  }

  PodEndpoint pod(String name, int podPort, Handler<HttpServerRequest> handler) {
    HttpServer server =
        join(VERTX.createHttpServer().requestHandler(handler).listen(podPort, "127.0.0.1"));
    closing(() -> join(server.close()));
    return PodEndpoint.of(
        name,
        new InetSocketAddress(InetAddress.getLoopbackAddress(), server.actualPort()),
        State.READY);
  }

  /** A pod whose port is taken but refuses connections. */
  PodEndpoint deadPod(String name) throws IOException {
    Socket placeholder = closing(new Socket());
    placeholder.bind(ANY_PORT);
    return PodEndpoint.of(
        name, (InetSocketAddress) placeholder.getLocalSocketAddress(), State.READY);
  }

  static PodEndpoint as(State state, PodEndpoint pod) {
    return new PodEndpoint(pod.name(), pod.address(), pod.http2(), state, pod.probes());
  }

  CompletableFuture<HttpResponse<String>> get(String path) {
    return send(request(port, path));
  }

  static HttpRequest.Builder request(int port, String path) {
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
        .timeout(Duration.ofSeconds(90));
  }

  /** A POST, which the JDK's client never repeats by itself. */
  static CompletableFuture<HttpResponse<String>> post(int port, String body) {
    return send(request(port, "/").POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  static CompletableFuture<HttpResponse<String>> send(HttpRequest.Builder request) {
    return CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  static HttpClientAgent http2Client() {
    return VERTX.createHttpClient(
        new HttpClientOptions()
            .setProtocolVersion(HttpVersion.HTTP_2)
            .setHttp2ClearTextUpgrade(false));
  }

  /** Sends many requests on one connection, and waits for all answers, which must be short. */
  static void sendPipelined(int port, int count) throws IOException {
    try (var caller = new Socket(InetAddress.getLoopbackAddress(), port)) {
      caller.setSoTimeout(90_000);
      String request = "GET / HTTP/1.1\r\nHost: x\r\n";
      byte[] all =
          ((request + "\r\n").repeat(count - 1) + request + "Connection: close\r\n\r\n")
              .getBytes(UTF_8);
      var answers = new FutureTask<>(caller.getInputStream()::readAllBytes);
      new Thread(answers).start();
      caller.getOutputStream().write(all);
      await().until(answers::isDone);
    }
  }

  Wire wire() throws IOException {
    return closing(new Wire(port));
  }

  List<LoadReport> loads() {
    return reports.stream().map(r -> r.functions().get(FUNCTION)).filter(Objects::nonNull).toList();
  }

  /** Waits for a report, later than this call, that passes the test. */
  void awaitLoad(Predicate<LoadReport> test) {
    int seen = loads().size();
    await().until(() -> loads().stream().skip(seen).anyMatch(test));
  }

  /** Waits until a whole interval between two reports has passed. */
  void awaitAWholeSecond() {
    long seen = regularReports();
    await().until(() -> regularReports() >= seen + 2);
  }

  private long regularReports() {
    return reports.stream().filter(r -> r.gateway().equals("first") && !r.early()).count();
  }

  /** The sum over all reports so far. */
  Outcomes outcomes() {
    return loads().stream().map(LoadReport::outcomes).reduce(Outcomes.NONE, Outcomes::merge);
  }

  /** Waits until the reports have judged exactly so many requests. */
  Outcomes awaitVerdicts(int count) {
    await().until(() -> outcomes().sloSamples() == count);
    return outcomes();
  }

  void awaitRequests(String requestClass, String outcome, int count) {
    await().until(() -> count("requests", "class", requestClass, "outcome", outcome) == count);
  }

  /** The sum of the gateways' counters of this name and these tags. */
  long count(String name, String... tags) {
    var counters = meters.find("sojourn.gateway." + name).tags(tags).counters();
    return (long) counters.stream().mapToDouble(Counter::count).sum();
  }

  /** How many times the timers of this name and these tags have taken. */
  long timed(String name, String... tags) {
    var timers = meters.find("sojourn.gateway." + name).tags(tags).timers();
    return timers.stream().mapToLong(Timer::count).sum();
  }

  static <T> T join(Future<T> future) {
    return future.toCompletionStage().toCompletableFuture().orTimeout(90, TimeUnit.SECONDS).join();
  }

  @Override
  public void close() throws Exception {
    for (AutoCloseable part : parts) {
      part.close();
    }
  }
}
