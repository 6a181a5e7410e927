package dev.sojourn.operator.reconcile;

import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a task once for any number of requests, after a delay, and again until it succeeds. */
final class Debouncer {
  private static final Logger LOG = LoggerFactory.getLogger(Debouncer.class);

  private final Executor later;
  private final BooleanSupplier task;
  private boolean requested;
  private boolean scheduled;

  /** {@code later} gives the delay, which also passes between any two runs. */
  Debouncer(Executor later, BooleanSupplier task) {
    this.later = later;
    this.task = task;
  }

  synchronized void request() {
    requested = true;
    if (!scheduled) {
      scheduled = true;
      later.execute(this::run);
    }
  }

  private void run() {
    synchronized (this) {
      requested = false;
    }
    boolean succeeded = false;
    try {
      succeeded = task.getAsBoolean();
    } catch (RuntimeException e) {
      LOG.error("A delayed task failed", e);
    }
    synchronized (this) {
      scheduled = false;
      if (requested || !succeeded) {
        request();
      }
    }
  }
}
