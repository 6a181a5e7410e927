package dev.sojourn.gateway.routing;

import dev.sojourn.dispatch.pods.SpillGuard;
import dev.sojourn.gateway.http.Transport;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.SpillAdvice;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Consumer;

/**
 * Keeps a function's reserve current, solving the model away from the thread that carries requests.
 */
final class ZoneReserve {
  private final SpillGuard guard = new SpillGuard();
  private final Transport transport;
  private final Consumer<SpillAdvice> follower;
  private volatile boolean solving;

  ZoneReserve(Transport transport, Consumer<SpillAdvice> follower) {
    this.transport = transport;
    this.follower = follower;
  }

  void observe(LoadReport report) {
    guard.observe(report).filter(question -> !solving).ifPresent(this::solve);
  }

  private void solve(SpillGuard.Question question) {
    solving = true;
    ForkJoinPool.commonPool()
        .execute(
            () -> {
              try {
                SpillAdvice advice = question.answer();
                transport.execute(() -> follower.accept(advice));
              } finally {
                solving = false;
              }
            });
  }
}
