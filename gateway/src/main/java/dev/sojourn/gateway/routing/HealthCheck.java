package dev.sojourn.gateway.routing;

import dev.sojourn.crds.Route;
import dev.sojourn.gateway.http.ErrorReply;
import dev.sojourn.gateway.http.Exchange;
import dev.sojourn.gateway.http.ExchangeListener;
import dev.sojourn.reports.Answer;
import io.netty.handler.codec.http.HttpMethod;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Answers a function's health paths without waking it. A check is no load and takes no slot, like
 * the kubelet's, so only one at a time goes to a pod; the gateway answers the others itself, as the
 * pod answered the last.
 */
final class HealthCheck {
  private final AtomicBoolean busy = new AtomicBoolean();

  /** The paths whose last check at a pod has failed. */
  private final Set<String> failing = ConcurrentHashMap.newKeySet();

  static boolean matches(Route route, Exchange exchange) {
    if (route.healthPaths().isEmpty()) {
      return false;
    }
    HttpMethod method = exchange.head().method();
    boolean check =
        exchange.isGrpc()
            ? HealthReplies.isGrpcCheck(exchange.path())
            : method.equals(HttpMethod.GET) || method.equals(HttpMethod.HEAD);
    return check && route.healthPaths().contains(exchange.path());
  }

  void answer(Exchange exchange, FunctionQueue queue, double timeout) {
    Optional<RoutedPod> pod = queue.anyUsablePod();
    String path = exchange.path();
    if (pod.isEmpty()) {
      failing.remove(path);
    }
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
            if (answer == Answer.OK) {
              failing.remove(path);
            } else {
              failing.add(path);
            }
            busy.set(false);
          }

          @Override
          public void broken(@Nullable ErrorReply error) {
            if (error != null) {
              failing.add(path);
            }
            busy.set(false);
          }
        });
    exchange.forward(
        pod.get().upstreams.on(exchange.transport()), exchange.arrival() + timeout, timeout);
  }

  private void answerInPlace(Exchange exchange) {
    String path = exchange.path();
    if (failing.contains(path)) {
      exchange.refuse(ErrorReplies.UNHEALTHY);
    } else {
      exchange.respond(exchange.isGrpc() ? HealthReplies.grpc() : HealthReplies.http(path));
    }
  }
}
