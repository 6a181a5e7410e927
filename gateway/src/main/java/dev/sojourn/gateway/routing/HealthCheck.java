package dev.sojourn.gateway.routing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sojourn.crds.Route;
import dev.sojourn.gateway.http.ErrorReply;
import dev.sojourn.gateway.http.Exchange;
import dev.sojourn.gateway.http.ExchangeListener;
import dev.sojourn.gateway.http.Replies;
import dev.sojourn.reports.Answer;
import io.netty.handler.codec.http.HttpMethod;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Answers a function's health paths without waking it. A check is no load and takes no slot, like
 * the kubelet's, so only one at a time goes to a pod; the gateway answers the others itself.
 */
final class HealthCheck {
  private final AtomicBoolean busy = new AtomicBoolean();

  static boolean matches(Route route, Exchange exchange) {
    if (route.healthPaths().isEmpty()) {
      return false;
    }
    HttpMethod method = exchange.head().method();
    return (method.equals(HttpMethod.GET) || method.equals(HttpMethod.HEAD))
        && route.healthPaths().contains(exchange.path());
  }

  void answer(Exchange exchange, FunctionQueue queue, double timeout) {
    Optional<RoutedPod> pod = queue.anyUsablePod();
    if (pod.isEmpty() || busy.getAndSet(true)) {
      answerInPlace(exchange);
      return;
    }

    exchange.reportTo(
        new ExchangeListener() {
          @Override
          public void abandoned() {}

          @Override
          public void unreached() {
            busy.set(false);
            answerInPlace(exchange);
          }

          @Override
          public void answered(int status, Answer answer, double now) {
            busy.set(false);
          }

          @Override
          public void broken(@Nullable ErrorReply error) {
            busy.set(false);
          }
        });
    exchange.forward(
        pod.get().upstreams.on(exchange.transport()), exchange.arrival() + timeout, timeout);
  }

  private static void answerInPlace(Exchange exchange) {
    exchange.respond(Replies.of(200, "text/plain", "ok\n".getBytes(UTF_8)));
  }
}
