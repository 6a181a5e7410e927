package dev.sojourn.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** Open-loop Poisson requests in the background, while a test changes the cluster. */
final class Traffic {
  private static final Duration LONGEST = Duration.ofMinutes(6);

  private final Queue<CompletableFuture<Answer>> sent = new ConcurrentLinkedQueue<>();
  private final CompletableFuture<Void> sender;
  private final double rate;
  private volatile boolean stopped;

  Traffic(Supplier<CompletableFuture<Answer>> request, double rate) {
    this.rate = rate;
    this.sender = CompletableFuture.runAsync(() -> send(request), task -> new Thread(task).start());
  }

  /** Returns when this many more seconds' worth of requests have been sent. */
  Traffic continueFor(int seconds) {
    double goal = sent.size() + rate * seconds;
    TestNamespace.eventually(seconds + " s of traffic").until(() -> sent.size() >= goal);
    return this;
  }

  /** Every answer, in the order of sending. */
  List<Answer> finish() {
    stop();
    return sent.stream().map(CompletableFuture::join).toList();
  }

  List<Answer> finishWithoutFailure() {
    List<Answer> answers = finish();
    assertThat(answers).isNotEmpty();
    assertThat(answers.stream().filter(answer -> !answer.succeeded()))
        .as("the failures among %d requests", answers.size())
        .isEmpty();
    return answers;
  }

  void stop() {
    stopped = true;
    sender.join();
  }

  private void send(Supplier<CompletableFuture<Answer>> request) {
    var random = new Random(1);
    long start = System.nanoTime();
    for (long due = 0; !stopped && due < LONGEST.toNanos(); ) {
      LockSupport.parkNanos(start + due - System.nanoTime());
      sent.add(request.get());
      due += (long) (random.nextExponential() / rate * 1e9);
    }
  }
}
