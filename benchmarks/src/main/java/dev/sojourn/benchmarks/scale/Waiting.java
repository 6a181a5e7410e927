package dev.sojourn.benchmarks.scale;

import io.fabric8.kubernetes.client.KubernetesClientException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Waits for a server to get somewhere. */
final class Waiting {
  private static final Duration LONGEST = Duration.ofMinutes(3);

  private Waiting() {}

  /** A server that does not answer yet counts as not there yet. */
  static void until(String what, BooleanSupplier condition) {
    Instant deadline = Instant.now().plus(LONGEST);
    RuntimeException last = null;
    while (Instant.now().isBefore(deadline)) {
      try {
        if (condition.getAsBoolean()) {
          return;
        }
      } catch (KubernetesClientException | UncheckedIOException e) {
        last = e;
      }
      LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
    }
    throw new IllegalStateException("gave up waiting for " + what, last);
  }
}
