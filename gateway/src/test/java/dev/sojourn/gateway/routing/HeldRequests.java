package dev.sojourn.gateway.routing;

import static java.util.Objects.requireNonNull;
import static org.awaitility.Awaitility.await;

import io.vertx.core.Handler;
import io.vertx.core.http.HttpServerRequest;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** A pod that answers only when the test says so. */
final class HeldRequests implements Handler<HttpServerRequest> {
  final AtomicInteger seen = new AtomicInteger();
  private final BlockingQueue<HttpServerRequest> held = new LinkedBlockingQueue<>();

  @Override
  public void handle(HttpServerRequest request) {
    seen.incrementAndGet();
    held.add(request);
  }

  void awaitSeen(int count) {
    await().until(() -> seen.get() >= count);
  }

  HttpServerRequest next() throws InterruptedException {
    return requireNonNull(held.poll(60, TimeUnit.SECONDS), "no request came");
  }

  void answer(int count, String body) throws InterruptedException {
    for (int i = 0; i < count; i++) {
      next().response().end(body);
    }
  }
}
