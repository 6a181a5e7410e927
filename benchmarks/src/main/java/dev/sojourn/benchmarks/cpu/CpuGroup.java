package dev.sojourn.benchmarks.cpu;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A control group with a CPU quota, as the kubelet makes for a container's limit. Needs root. */
final class CpuGroup implements AutoCloseable {
  static final int PERIOD_MICROS = 100_000;
  private static final Path ROOT = Path.of("/sys/fs/cgroup");

  private final boolean unified = Files.exists(ROOT.resolve("cgroup.controllers"));
  private final Path folder;

  CpuGroup(String name) throws IOException {
    folder = Files.createDirectory((unified ? ROOT : ROOT.resolve("cpu")).resolve(name));
  }

  /** The weight is high because the model is of a CPU that no neighbour takes away. */
  void confine(Process process, int millicores) throws IOException {
    int quota = PERIOD_MICROS / 1000 * millicores;
    if (unified) {
      write("cpu.max", quota + " " + PERIOD_MICROS);
      write("cpu.weight", 10_000);
    } else {
      write("cpu.cfs_period_us", PERIOD_MICROS);
      write("cpu.cfs_quota_us", quota);
      write("cpu.shares", 102_400);
    }
    write("cgroup.procs", process.pid());
  }

  /** The share of periods in which the quota ran out. */
  double throttledRatio() throws IOException {
    return statistic("nr_throttled") / statistic("nr_periods");
  }

  @Override
  public void close() throws IOException {
    Files.delete(folder);
  }

  private double statistic(String name) throws IOException {
    return Files.readAllLines(folder.resolve("cpu.stat")).stream()
        .filter(line -> line.startsWith(name + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(name.length() + 1)))
        .sum();
  }

  private void write(String file, Object value) throws IOException {
    Files.writeString(folder.resolve(file), value.toString());
  }
}
