package dev.sojourn.extender.host;

import dev.sojourn.mlmodels.usage.Statistic;
import dev.sojourn.mlmodels.usage.Usage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * One control group, in version 1, version 2 or the hybrid of the two.
 *
 * @param mount where the hierarchies are, usually /sys/fs/cgroup
 * @param path the group within each of them; empty for the top
 */
public record Cgroup(Path mount, String path) {
  private static final int SECTOR_BYTES = 512;

  Cgroup child(String name) {
    return new Cgroup(mount, path.isEmpty() ? name : path + "/" + name);
  }

  /** Whether this is all of the kernel's work. A node inside a container has a parent group. */
  boolean isWholeMachine() {
    return version2()
        ? !Files.exists(file("", "cgroup.type"))
        : Files.exists(file("cpuacct", "release_agent"));
  }

  List<String> childNames() {
    try (Stream<Path> entries = Files.list(file("cpuacct", ""))) {
      return entries.filter(Files::isDirectory).map(d -> d.getFileName().toString()).toList();
    } catch (IOException | UncheckedIOException gone) {
      return List.of();
    }
  }

  /** A process of this group or of a child, if the reader's PID namespace shows one. */
  OptionalLong anyProcess() {
    return Stream.concat(Stream.of(this), childNames().stream().map(this::child))
        .mapToDouble(group -> KernelFile.read(group.file("cpuacct", "cgroup.procs")).firstNumber())
        .filter(id -> id > 0)
        .mapToLong(id -> (long) id)
        .findFirst();
  }

  /** Running totals of CPU time, disk traffic and stalls. */
  Usage totals() {
    Usage cpu = cpu();
    double waited = KernelFile.stalledSeconds(file("unified", "cpu.pressure"));
    return cpu.orElse(disk())
        .with(Statistic.CPU_PRESSURE, waited)
        .with(Statistic.IO_PRESSURE, KernelFile.stalledSeconds(file("unified", "io.pressure")))
        .with(
            Statistic.MEMORY_PRESSURE,
            KernelFile.stalledSeconds(file("unified", "memory.pressure")));
  }

  /** The time that this group, or its most limited child, was held back by a CPU limit. */
  double throttledSeconds() {
    return Stream.concat(Stream.of(this), childNames().stream().map(this::child))
        .map(group -> KernelFile.read(group.file("cpu", "cpu.stat")))
        .mapToDouble(
            stat -> stat.sumAfter("throttled_usec") / 1e6 + stat.sumAfter("throttled_time") / 1e9)
        .max()
        .orElse(0);
  }

  /** The working set, as the kubelet defines it. */
  double memoryBytes() {
    String used = version2() ? "memory.current" : "memory.usage_in_bytes";
    String reclaimable = version2() ? "inactive_file" : "total_inactive_file";
    return Math.max(
        0,
        KernelFile.read(file("memory", used)).firstNumber()
            - KernelFile.read(file("memory", "memory.stat")).number(reclaimable, 1));
  }

  private Usage cpu() {
    if (version2()) {
      KernelFile stat = KernelFile.read(file("cpu", "cpu.stat"));
      return Usage.UNKNOWN
          .with(Statistic.CPU_TIME, stat.number("usage_usec", 1) / 1e6)
          .with(Statistic.CPU_USER, stat.number("user_usec", 1) / 1e6)
          .with(Statistic.CPU_KERNEL, stat.number("system_usec", 1) / 1e6);
    }
    KernelFile ticks = KernelFile.read(file("cpuacct", "cpuacct.stat"));
    double nanoseconds = KernelFile.read(file("cpuacct", "cpuacct.usage")).firstNumber();
    return Usage.UNKNOWN
        .with(Statistic.CPU_TIME, nanoseconds / 1e9)
        .with(Statistic.CPU_USER, ticks.number("user", 1) / Proc.TICKS_PER_SECOND)
        .with(Statistic.CPU_KERNEL, ticks.number("system", 1) / Proc.TICKS_PER_SECOND);
  }

  private Usage disk() {
    if (version2()) {
      Path path = file("io", "io.stat");
      KernelFile stat = KernelFile.read(path);
      return Files.exists(path)
          ? disk(
              stat.sumAfter("rios"),
              stat.sumAfter("wios"),
              stat.sumAfter("rbytes"),
              stat.sumAfter("wbytes"))
          : Usage.UNKNOWN;
    }
    // Version 1 counts nothing on recent kernels until some group has had a disk limit.
    String counted = "blkio.throttle.io_serviced_recursive";
    if (KernelFile.read(new Cgroup(mount, "").file("blkio", counted)).lines().size() < 2) {
      return Usage.UNKNOWN;
    }
    KernelFile requests = KernelFile.read(file("blkio", counted));
    KernelFile bytes = KernelFile.read(file("blkio", "blkio.throttle.io_service_bytes_recursive"));
    return disk(
        requests.sumAfter("Read"),
        requests.sumAfter("Write"),
        bytes.sumAfter("Read"),
        bytes.sumAfter("Write"));
  }

  private static Usage disk(double reads, double writes, double bytesRead, double bytesWritten) {
    return Usage.UNKNOWN
        .with(Statistic.DISK_READS, reads)
        .with(Statistic.DISK_WRITES, writes)
        .with(Statistic.SECTORS_READ, bytesRead / SECTOR_BYTES)
        .with(Statistic.SECTORS_WRITTEN, bytesWritten / SECTOR_BYTES);
  }

  private boolean version2() {
    return Files.exists(mount.resolve("cgroup.controllers"));
  }

  private Path file(String hierarchy, String name) {
    return (version2() ? mount : mount.resolve(hierarchy)).resolve(path).resolve(name);
  }
}
