package dev.sojourn.extender.host;

import dev.sojourn.mlmodels.usage.Statistic;
import dev.sojourn.mlmodels.usage.Usage;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Running totals from a proc file system; see proc(5). */
public record Proc(Path mount) {
  static final double TICKS_PER_SECOND = 100;

  private static final Pattern RANGE = Pattern.compile("(\\d+)(?:-(\\d+))?");

  /** Partitions, and devices stacked on others, would count the same request twice. */
  private static final Pattern WHOLE_DISK =
      Pattern.compile("(sd|vd|xvd|hd)[a-z]+|nvme\\d+n\\d+|mmcblk\\d+");

  /** The cores that a process may run on. */
  public BitSet allowedCores(String process) {
    KernelFile status = KernelFile.read(mount.resolve(process).resolve("status"));
    BitSet cores = new BitSet();
    Matcher range = RANGE.matcher(String.join(" ", status.line("Cpus_allowed_list")));
    while (range.find()) {
      int last = Integer.parseInt(range.group(range.group(2) == null ? 1 : 2));
      cores.set(Integer.parseInt(range.group(1)), last + 1);
    }
    // The mask may name cores that are not online.
    cores.and(onlineCores());
    return cores;
  }

  /** Equal on nodes that share a kernel. */
  String bootId() {
    List<List<String>> lines = KernelFile.read(mount.resolve("sys/kernel/random/boot_id")).lines();
    return lines.isEmpty() ? "" : lines.get(0).get(0);
  }

  BitSet onlineCores() {
    BitSet cores = new BitSet();
    for (List<String> line : KernelFile.read(mount.resolve("stat")).lines()) {
      if (line.get(0).matches("cpu\\d+")) {
        cores.set(Integer.parseInt(line.get(0).substring(3)));
      }
    }
    return cores;
  }

  Usage cpu(BitSet cores) {
    double[] seconds = new double[8];
    for (List<String> line : KernelFile.read(mount.resolve("stat")).lines()) {
      if (line.get(0).matches("cpu\\d+") && cores.get(Integer.parseInt(line.get(0).substring(3)))) {
        for (int column = 1; column < seconds.length; column++) {
          seconds[column] += KernelFile.number(line, column) / TICKS_PER_SECOND;
        }
      }
    }
    // The columns: user, nice, system, idle, iowait, irq, softirq.
    double user = seconds[1] + seconds[2];
    double kernel = seconds[3] + seconds[6];
    return Usage.UNKNOWN
        .with(Statistic.CPU_TIME, user + kernel + seconds[7])
        .with(Statistic.CPU_USER, user)
        .with(Statistic.CPU_KERNEL, kernel)
        .with(Statistic.CPU_IDLE, seconds[4])
        .with(Statistic.CPU_IO_WAIT, seconds[5])
        .with(Statistic.CPU_SOFT_INTERRUPTS, seconds[7]);
  }

  /** What the kernel counts only for the whole machine. */
  Usage machineWide() {
    KernelFile memory = KernelFile.read(mount.resolve("meminfo"));
    List<List<String>> disks =
        KernelFile.read(mount.resolve("diskstats")).lines().stream()
            .filter(line -> line.size() > 10 && WHOLE_DISK.matcher(line.get(2)).matches())
            .toList();
    return Usage.UNKNOWN
        .with(Statistic.CONTEXT_SWITCHES, KernelFile.read(mount.resolve("stat")).number("ctxt", 1))
        .with(Statistic.DISK_READS, sum(disks, 3))
        .with(Statistic.SECTORS_READ, sum(disks, 5))
        .with(Statistic.READ_TIME, sum(disks, 6) / 1000)
        .with(Statistic.DISK_WRITES, sum(disks, 7))
        .with(Statistic.SECTORS_WRITTEN, sum(disks, 9))
        .with(Statistic.WRITE_TIME, sum(disks, 10) / 1000)
        .with(Statistic.LOAD_AVERAGE, KernelFile.read(mount.resolve("loadavg")).firstNumber())
        .with(
            Statistic.MEMORY_USED,
            1 - memory.number("MemAvailable", 1) / memory.number("MemTotal", 1))
        .with(Statistic.CPU_PRESSURE, KernelFile.stalledSeconds(mount.resolve("pressure/cpu")))
        .with(Statistic.IO_PRESSURE, KernelFile.stalledSeconds(mount.resolve("pressure/io")))
        .with(
            Statistic.MEMORY_PRESSURE, KernelFile.stalledSeconds(mount.resolve("pressure/memory")));
  }

  double memoryBytes() {
    return 1024 * KernelFile.read(mount.resolve("meminfo")).number("MemTotal", 1);
  }

  /** The interface of the default route, in a process's network namespace. */
  Optional<String> uplink(long process) {
    return KernelFile.read(mount.resolve(process + "/net/route")).lines().stream()
        .filter(line -> line.size() > 1 && line.get(1).equals("00000000"))
        .map(line -> line.get(0))
        .findFirst();
  }

  Usage network(long process) {
    KernelFile devices = KernelFile.read(mount.resolve(process + "/net/dev"));
    return uplink(process)
        .map(
            name ->
                Usage.UNKNOWN
                    .with(Statistic.BYTES_RECEIVED, devices.number(name, 1))
                    .with(Statistic.BYTES_SENT, devices.number(name, 9)))
        .orElse(Usage.UNKNOWN);
  }

  private static double sum(List<List<String>> lines, int column) {
    return lines.isEmpty()
        ? Double.NaN
        : lines.stream().mapToDouble(line -> KernelFile.number(line, column)).sum();
  }
}
