package dev.sojourn.cli.input;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Ctrl-C or SIGTERM as a request to stop. The JVM waits until this is closed, so that a command can
 * clean up and report on its own thread.
 */
public final class StopSignal implements AutoCloseable {
  private static final int CLEAN_UP_SECONDS = 180;

  private final CountDownLatch raised = new CountDownLatch(1);
  private final CountDownLatch closed = new CountDownLatch(1);

  public StopSignal() {
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  raise();
                  await(closed, CLEAN_UP_SECONDS);
                }));
  }

  public void raise() {
    raised.countDown();
  }

  public boolean raised() {
    return raised.getCount() == 0;
  }

  /** Waits, and returns whether the work should go on. */
  public boolean sleep(double seconds) {
    return !await(raised, seconds);
  }

  @Override
  public void close() {
    closed.countDown();
  }

  private static boolean await(CountDownLatch latch, double seconds) {
    try {
      return latch.await((long) (seconds * 1e9), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    }
  }
}
