package dev.sojourn.operator;

import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Named daemon threads. */
final class Threads {
  private static final Logger LOG = LoggerFactory.getLogger(Threads.class);

  private Threads() {}

  static ExecutorService pool(String name, int size) {
    var count = new AtomicInteger();
    return Executors.newFixedThreadPool(
        size,
        task -> {
          var thread = new Thread(task, name + "-" + count.incrementAndGet());
          thread.setDaemon(true);
          return thread;
        });
  }

  /** Takes one of the pool's threads until it is shut down. A failure skips one turn only. */
  static void repeat(ExecutorService pool, Duration pause, Runnable task) {
    pool.execute(
        () -> {
          while (!pool.isShutdown()) {
            try {
              Thread.sleep(pause.toMillis());
              task.run();
            } catch (InterruptedException e) {
              Thread.currentThread().interrupt();
              return;
            } catch (RuntimeException e) {
              LOG.error("A periodic task failed", e);
            }
          }
        });
  }
}
