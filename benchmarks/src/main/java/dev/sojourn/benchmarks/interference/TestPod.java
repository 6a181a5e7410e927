package dev.sojourn.benchmarks.interference;

import dev.sojourn.benchmarks.workloads.Workload;
import java.io.IOException;
import java.nio.LongBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/** A worker process in a cgroup of its own. */
record TestPod(Process process, LongBuffer counters, Path cpuGroup) {
  private static final int PERIOD_MICROS = 100_000;

  void awaitReady() throws IOException {
    if (process.inputReader().readLine() == null) {
      throw new IOException("a worker ended before it was ready");
    }
  }

  /**
   * @param duty the share of time that it works
   * @param cpuLimit in cores, or 0 for none
   */
  void run(Workload workload, double duty, double cpuLimit) throws IOException {
    limit(cpuLimit);
    tell(workload.name() + " " + duty);
  }

  void rest() throws IOException {
    limit(0);
    tell("");
  }

  long operations() {
    return counters.get(0);
  }

  long processId() {
    return process.pid();
  }

  private void limit(double cores) throws IOException {
    long quota = cores == 0 ? -1 : Math.round(cores * PERIOD_MICROS);
    Files.writeString(cpuGroup.resolve("cpu.cfs_quota_us"), Long.toString(quota));
  }

  private void tell(String line) throws IOException {
    process.outputWriter().write(line + "\n");
    process.outputWriter().flush();
  }
}
