package dev.sojourn.cli.load;

import dev.sojourn.crds.Slo.Until;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.RequestOptions;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** Sends one request, and notes when each part of its answer comes. It runs on the event loop. */
final class Exchange {
  private final int target;
  private final double due;
  private final Until until;
  private final DoubleSupplier clock;
  private @Nullable ResponseHead head;
  private double firstByte = Double.NaN;

  Exchange(int target, double due, Until until, DoubleSupplier clock) {
    this.target = target;
    this.due = due;
    this.until = until;
    this.clock = clock;
  }

  /** The future never fails, as a failure is an observation too. */
  Future<Observation> send(HttpClient client, Request request, RequestOptions options) {
    long millisLeft = Math.round((request.timeout() - elapsed()) * 1000);
    String body = request.body();
    Future<HttpClientRequest> opened = client.request(options);
    return opened
        .compose(
            open ->
                (body.isEmpty() ? open.send() : open.send(Buffer.buffer(body))).compose(this::read))
        .timeout(Math.max(1, millisLeft), TimeUnit.MILLISECONDS)
        .map(whole -> observation(null))
        .otherwise(
            failure -> {
              opened.onSuccess(HttpClientRequest::reset);
              return observation(cause(failure));
            });
  }

  Observation observation(@Nullable String failure) {
    double end = elapsed();
    boolean empty = failure == null && Double.isNaN(firstByte);
    return new Observation(target, due, until, head, empty ? end : firstByte, end, failure);
  }

  private Future<Void> read(HttpClientResponse response) {
    head = new ResponseHead(response.statusCode(), response.headers());
    return response
        .handler(
            piece -> {
              if (Double.isNaN(firstByte) && piece.length() > 0) {
                firstByte = elapsed();
              }
            })
        .end();
  }

  private double elapsed() {
    return clock.getAsDouble() - due;
  }

  private static String cause(Throwable failure) {
    if (failure instanceof TimeoutException) {
      return Observation.TIMEOUT;
    }
    if (failure instanceof UnknownHostException) {
      return "unknown host";
    }
    return failure instanceof ConnectException
        ? "cannot connect"
        : String.valueOf(failure.getMessage());
  }
}
