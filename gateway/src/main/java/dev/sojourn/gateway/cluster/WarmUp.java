package dev.sojourn.gateway.cluster;

import dev.sojourn.crds.Route;
import dev.sojourn.gateway.routing.Gateway;
import dev.sojourn.gateway.routing.PodEndpoint;
import dev.sojourn.gateway.routing.Probe;
import dev.sojourn.gateway.telemetry.Telemetry;
import dev.sojourn.runtime.Probes;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpMethod;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;

/**
 * Takes a few requests through a cold start on a throwaway gateway, with this pod's health route as
 * the function, so that no caller waits while classes are loaded.
 */
final class WarmUp {
  private static final String FUNCTION = "warm/up";
  private static final int REQUESTS = 50;

  private WarmUp() {}

  static Future<Void> run(Vertx vertx, InetSocketAddress admin) {
    var gateway = new Gateway("warm-up", "", 1, Probes.newMeters(), Telemetry.OFF);
    var pod =
        new PodEndpoint(
            "pod",
            admin,
            false,
            PodEndpoint.State.STARTING,
            List.of(
                new Probe.Tcp(admin.getPort()),
                new Probe.HttpGet(admin.getPort(), Probes.LIVE, Map.of(), 10)));
    gateway.subscribe(
        report -> {
          ReportStream.line(report);
          gateway.setPods(FUNCTION, List.of(pod));
        });
    Route route =
        Route.fromJson(
            """
            {"version":1,"port":1,"timeoutSeconds":10,"sloSeconds":1,"sloQuantile":0.5}""");
    var address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    HttpClient client = vertx.createHttpClient();
    return Future.fromCompletionStage(
            gateway.serve(FUNCTION, route, address), vertx.getOrCreateContext())
        .compose(port -> send(client, port, REQUESTS))
        .eventually(client::close)
        .eventually(() -> vertx.executeBlocking(Executors.callable(gateway::close)));
  }

  private static Future<Void> send(HttpClient client, int port, int left) {
    return client
        .request(
            HttpMethod.GET, port, InetAddress.getLoopbackAddress().getHostAddress(), Probes.LIVE)
        .compose(
            request -> request.send().compose(answer -> answer.body().map(answer.statusCode())))
        .compose(
            status ->
                (status == 200 && left > 1)
                    ? send(client, port, left - 1)
                    : Future.succeededFuture());
  }
}
