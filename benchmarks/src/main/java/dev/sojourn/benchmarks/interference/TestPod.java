package dev.sojourn.benchmarks.interference;

import dev.sojourn.benchmarks.workloads.Workload;
import java.io.IOException;
import java.nio.LongBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/** A worker process in a cgroup of its own. */
record TestPod(Process process, LongBuffer counters, Path cpuGroup, Path unifiedGroup) {
  /** A quarter of Kubernetes's period for CPU limits, so that a short window holds several. */
  static final long PERIOD_MILLIS = 25;

  void awaitReady() throws IOException {
    if (process.inputReader().readLine() == null) {
      throw new IOException("a worker ended before it was ready");
    }
    Files.writeString(cpuGroup.resolve("cpu.cfs_period_us"), Long.toString(PERIOD_MILLIS * 1000));
  }

  /** Works for a share of the time (the duty), under a limit in cores, or 0 for none. */
  void run(Workload workload, double duty, double cpuLimit) throws IOException {
    long quota = cpuLimit == 0 ? -1 : Math.round(cpuLimit * PERIOD_MILLIS * 1000);
    Files.writeString(cpuGroup.resolve("cpu.cfs_quota_us"), Long.toString(quota));
    process.outputWriter().write(workload.name() + " " + duty + "\n");
    process.outputWriter().flush();
    freeze(false);
  }

  void freeze(boolean frozen) throws IOException {
    Files.writeString(unifiedGroup.resolve("cgroup.freeze"), frozen ? "1" : "0");
  }

  long operations() {
    return counters.get(0);
  }

  long processId() {
    return process.pid();
  }
}
