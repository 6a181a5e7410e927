package dev.sojourn.examples;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** The settings that were changed while the pod runs. They win over its environment. */
final class Switches {
  private Settings current = Settings.NONE;

  synchronized Settings current() {
    return current;
  }

  /** Replaces all earlier switches. Bad ones change nothing. */
  synchronized void set(Settings next) {
    for (String name : next.values().keySet()) {
      if (!Behavior.NAMES.contains(name)) {
        throw new IllegalArgumentException(
            name + " cannot be switched; these can: " + String.join(", ", Behavior.NAMES));
      }
    }
    Behavior.of(next, ThreadLocalRandom.current());
    current = next;
    notifyAll();
  }

  /** Waits until the switches differ from those seen. False if the time ran out first. */
  synchronized boolean awaitChange(Settings seen, long nanos) throws InterruptedException {
    long end = System.nanoTime() + nanos;
    while (current.equals(seen) && end - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
    }
    return !current.equals(seen);
  }
}
