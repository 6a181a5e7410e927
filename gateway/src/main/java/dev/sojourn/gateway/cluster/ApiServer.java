package dev.sojourn.gateway.cluster;

import dev.sojourn.runtime.TokenFile;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.net.PemTrustOptions;
import java.nio.file.Path;
import java.util.function.Function;

/**
 * Reads from the Kubernetes API server. The gateway only lists and watches, for which a full client
 * with its model classes would take more memory than all the rest of it.
 */
public final class ApiServer {

  /** A watch is sent a bookmark each minute, so a longer silence means a dead connection. */
  private static final int SILENCE_SECONDS = 90;

  private final Vertx vertx;
  private final HttpClient client;
  private final TokenFile token;

  ApiServer(Vertx vertx, HttpClientOptions options, Path tokenFile) {
    this.vertx = vertx;
    this.token = new TokenFile(tokenFile);
    this.client =
        vertx.createHttpClient(
            options.setConnectTimeout(3000).setReadIdleTimeout(SILENCE_SECONDS),
            new PoolOptions().setHttp1MaxSize(1000));
  }

  /** As the pod's service account. */
  public static ApiServer inCluster(Vertx vertx, GatewaySettings settings) {
    Path account = settings.serviceAccount();
    var options =
        new HttpClientOptions()
            .setDefaultHost(settings.apiHost())
            .setDefaultPort(settings.apiPort())
            .setSsl(true)
            .setTrustOptions(
                new PemTrustOptions().addCertPath(account.resolve("ca.crt").toString()));
    return new ApiServer(vertx, options, account.resolve("token"));
  }

  /** Fails with {@link Refused} unless the status is 200. */
  <T> Future<T> get(String uri, Function<HttpClientResponse, Future<T>> reader) {
    return client
        .request(new RequestOptions().setURI(uri))
        .compose(
            request ->
                request
                    // The kubelet replaces the token while the pod runs.
                    .putHeader("Authorization", "Bearer " + token.secret().orElse(""))
                    .putHeader("Accept", "application/json")
                    .putHeader("User-Agent", "sojourn-gateway")
                    .send()
                    .compose(
                        response ->
                            response.statusCode() == 200
                                ? reader.apply(response)
                                : response.body().compose(body -> refused(response, body))));
  }

  private static <T> Future<T> refused(HttpClientResponse response, Buffer body) {
    return Future.failedFuture(new Refused(response.statusCode(), body.toString()));
  }

  void after(long millis, Runnable task) {
    vertx.setTimer(millis, id -> task.run());
  }

  /** The API server's answer was an error. */
  static final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1;

    final int status;

    Refused(int status, String detail) {
      super("status " + status + ": " + detail.strip());
      this.status = status;
    }
  }
}
