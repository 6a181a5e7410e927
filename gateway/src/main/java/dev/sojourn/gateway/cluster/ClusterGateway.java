package dev.sojourn.gateway.cluster;

import dev.sojourn.gateway.routing.Gateway;
import dev.sojourn.gateway.telemetry.Telemetry;
import dev.sojourn.runtime.Probes;
import dev.sojourn.runtime.TokenFile;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A gateway in a pod. All that is not a request runs here on one Vert.x thread, so that a long list
 * or a scrape delays no caller.
 */
public final class ClusterGateway {
  private static final long TOKEN_RETRY_MILLIS = 500;
  private static final Logger LOG = LoggerFactory.getLogger(ClusterGateway.class);

  private final Vertx vertx;
  private final Context context;
  private final ApiServer api;
  private final GatewaySettings settings;
  private final PrometheusMeterRegistry meters = Probes.newMeters();
  private final Telemetry telemetry;
  private final Gateway gateway;
  private final TokenFile tokenFile;
  private final ReportStream reports;
  private final AtomicInteger peers = new AtomicInteger();
  private boolean joined;
  private boolean stopping;
  private final Probes probes = new Probes(() -> joined && !stopping, meters);

  public ClusterGateway(Vertx vertx, ApiServer api, GatewaySettings settings) {
    this.vertx = vertx;
    this.context = vertx.getOrCreateContext();
    this.api = api;
    this.settings = settings;
    this.telemetry = Telemetry.start(settings.telemetry(), settings.podName(), System.out, meters);
    this.gateway =
        new Gateway(settings.podName(), settings.zone(), settings.threads(), meters, telemetry);
    this.tokenFile = new TokenFile(settings.tokenFile());
    this.reports = new ReportStream(tokenFile, settings.podAddress());
    Gauge.builder("sojourn.gateway.peers", peers, AtomicInteger::get)
        .description("Other gateways that answer this one")
        .register(meters);
  }

  /** Completes when the gateway is ready, which it waits for if the API server is down. */
  public CompletableFuture<Void> start() {
    var admin = new InetSocketAddress(settings.podAddress(), settings.adminPort());
    var peerPort = new InetSocketAddress(settings.podAddress(), settings.peerPort());
    gateway.subscribe(report -> context.runOnContext(run -> reports.publish(report)));
    return onContext(
        () ->
            vertx
                .createHttpServer(new HttpServerOptions().setHttp2ClearTextEnabled(false))
                .requestHandler(this::answer)
                // On every address, as a port-forward comes in by the loopback one.
                .listen(admin.getPort())
                .compose(server -> WarmUp.run(vertx, admin).otherwiseEmpty())
                .compose(warm -> token())
                .compose(token -> adopt(gateway.openPeerPort(peerPort, token)))
                .compose(open -> new RouteWatch(api, gateway, settings).start())
                .compose(routed -> new PeerWatch(api, gateway, settings).start())
                .onSuccess(
                    done -> {
                      joined = true;
                      LOG.info("Ready");
                    }));
  }

  private Future<String> token() {
    return tokenFile
        .secret()
        .map(Future::succeededFuture)
        .orElseGet(() -> vertx.timer(TOKEN_RETRY_MILLIS).compose(waited -> token()));
  }

  private void answer(HttpServerRequest request) {
    switch (request.path()) {
      // The answer comes by way of the threads that carry requests, so it shows them alive.
      case Probes.LIVE, Probes.METRICS ->
          adopt(gateway.livePeers())
              .onSuccess(
                  count -> {
                    peers.set(count);
                    probe(request);
                  });
      case "/reports" -> reports.open(request);
      default -> probe(request);
    }
  }

  private void probe(HttpServerRequest request) {
    Probes.Reply reply = probes.answer(request.path());
    request
        .response()
        .setStatusCode(reply.status())
        .putHeader("Content-Type", Probes.CONTENT_TYPE)
        .end(reply.text());
  }

  /** Serves on until no caller is sent here and each request is answered; then closes the ports. */
  public void stop() {
    onContext(this::leave).join();
    gateway.close();
    telemetry.close();
  }

  private Future<Void> leave() {
    stopping = true;
    if (!joined) {
      return Future.succeededFuture();
    }
    LOG.info("Stopping: serving on until no EndpointSlice lists this pod");
    gateway.leave();
    return new SliceExit(api, settings)
        .start()
        .compose(left -> vertx.timer(settings.lingerMillis()))
        .onSuccess(lingered -> LOG.info("Stopping: finishing the requests in progress"))
        .compose(lingered -> adopt(gateway.drain()));
  }

  private <T> Future<T> adopt(CompletableFuture<T> future) {
    return Future.fromCompletionStage(future, context);
  }

  private CompletableFuture<Void> onContext(Supplier<Future<Void>> task) {
    Promise<Void> done = Promise.promise();
    context.runOnContext(
        run -> Future.succeededFuture().compose(begun -> task.get()).onComplete(done));
    return done.future().toCompletionStage().toCompletableFuture();
  }
}
