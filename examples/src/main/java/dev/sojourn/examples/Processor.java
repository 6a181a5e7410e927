package dev.sojourn.examples;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** Spends the time that a request's work takes: waiting, on the emulated core or on a real one. */
final class Processor {
  private final SharedCore core = new SharedCore();
  private final Semaphore workers;

  Processor(Settings environment) {
    int most = SampleServer.MAX_CONNECTIONS;
    workers = new Semaphore(environment.number("WORK_SLOTS", 1, most, most), true);
  }

  void work(Behavior behavior, long extraNanos) throws InterruptedException {
    workers.acquire();
    try {
      if (behavior.shared()) {
        core.serve(behavior.waitNanos() + extraNanos);
      } else {
        TimeUnit.NANOSECONDS.sleep(behavior.waitNanos() + extraNanos);
      }
      if (behavior.cpuNanos() > 0) {
        burn(behavior.cpuNanos());
      }
    } finally {
      workers.release();
    }
  }

  /** Counts this thread's CPU time, so that throttling and neighbours lengthen the request. */
  private static void burn(long nanos) {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long end = threads.getCurrentThreadCpuTime() + nanos;
    while (threads.getCurrentThreadCpuTime() < end) {
      JuliaSet.draw(8, ThreadLocalRandom.current());
    }
  }
}
