package dev.sojourn.benchmarks.workloads;

import java.io.IOException;

/** One unit of throughput, a few milliseconds at most. */
@FunctionalInterface
interface Operation {
  /** Returns something that depends on the work, so that the compiler cannot drop it. */
  long run() throws IOException, InterruptedException;

  default Operation then(Operation next) {
    return () -> run() + next.run();
  }
}
