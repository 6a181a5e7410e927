package dev.sojourn.extender.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.mlmodels.usage.Statistic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kernel files in which {@code <n>} is a total that grows by n between two readings 2 s apart. */
class HostTest {
  private static final String PRESSURE =
      "some avg10=0.00 avg60=0.00 avg300=0.00 total=<%d>\nfull avg10=0 avg60=0 avg300=0 total=7";
  private static final Map<String, String> PROC =
      Map.of(
          "proc/stat",
              "cpu  1 1 1 1 1 1 1\ncpu0 <100> <20> <30> <20> <10> <10> <10> 0\ncpu1 <0> 0 0 <200> 0 0 0 0\nctxt <8000>",
          "proc/diskstats",
              " 259 0 nvme0n1 <40> 0 <800> <400> <80> 0 <1600> <2000> 0 0 0\n 259 1 nvme0n1p1 <40> 0 <800> <400> <80> 0 <1600> <2000> 0 0 0",
          "proc/loadavg", "3.00 1.00 1.00 2/300 77",
          "proc/meminfo", "MemTotal:  1000 kB\nMemAvailable:  750 kB",
          "proc/pressure/cpu", PRESSURE.formatted(500_000),
          "proc/1/net/route", "Iface\tDestination\ncni0\t0001F40A\neth0\t00000000",
          "proc/1/net/dev",
              "    lo: <9999> 0 0 0 0 0 0 0 <9999>\n  eth0:<4000> 0 0 0 0 0 0 0 <25000000>",
          "sys/class/net/eth0/speed", "1000");
  private static final String POD =
      "sys/fs/cgroup/kubepods.slice/kubepods-burstable.slice/kubepods-burstable-podab_12.slice/";

  @TempDir private Path root;

  @Test
  void aNodeWithItsOwnKernelReportsAllSeventeenStatisticsForEachCore() throws IOException {
    NodeSample sample = sample("0-1", true, Map.of("sys/fs/cgroup/cgroup.controllers", "cpu"));

    assertThat(sample.load(false).usage().byKey())
        .containsOnly(
            entry("cpuTime", 0.425),
            entry("cpuUser", 0.3),
            entry("cpuKernel", 0.1),
            entry("cpuIdle", 0.55),
            entry("contextSwitches", 2000.0),
            entry("cpuIoWait", 0.025),
            entry("cpuSoftInterrupts", 0.025),
            entry("sectorsRead", 200.0),
            entry("diskReads", 10.0),
            entry("readTime", 0.1),
            entry("sectorsWritten", 400.0),
            entry("diskWrites", 20.0),
            entry("writeTime", 0.5),
            entry("bytesSent", 6.25e6),
            entry("bytesReceived", 1000.0),
            entry("loadAverage", 1.5),
            entry("memoryUsed", 0.25),
            entry("cpuPressure", 0.25),
            entry("linkBusy", 0.1));
  }

  @Test
  void aNodeInAContainerReportsItsOwnCgroupAndNothingMachineWide() throws IOException {
    NodeSample sample =
        sample(
            "0-1",
            true,
            Map.of(
                "sys/fs/cgroup/cgroup.controllers",
                "cpu",
                "sys/fs/cgroup/cgroup.type",
                "domain",
                "sys/fs/cgroup/cpu.stat",
                "usage_usec <1200000>\nuser_usec <1000000>\nsystem_usec <200000>",
                "sys/fs/cgroup/io.stat",
                "8:0 rbytes=<2048> wbytes=0 rios=<4> wios=0\n8:16 rbytes=0 wbytes=0 rios=<4> wios=0",
                POD + "cpu.stat",
                "usage_usec <1000000>",
                POD + "cpu.pressure",
                PRESSURE.formatted(1_000_000),
                POD + "app.scope/cpu.stat",
                "throttled_usec <600000>"));

    assertThat(sample.load(false).usage().byKey())
        .contains(
            entry("cpuTime", 0.3),
            entry("diskReads", 2.0),
            entry("sectorsRead", 1.0),
            entry("cpuDemand", 0.4))
        .doesNotContainKeys(
            "contextSwitches", "loadAverage", "writeTime", "cpuIdle", "cpuPressure");
    // It waited half of the time, but for most of that behind its own limit.
    assertThat(sample.pods().get("ab-12").byKey())
        .contains(entry("cpuTime", 0.5), entry("cpuDemand", 0.7));
  }

  @Test
  void cgroupVersionOneWithoutDiskAccountingLeavesTheDiskAbsent() throws IOException {
    NodeSample sample =
        sample(
            "1",
            true,
            Map.of(
                "sys/fs/cgroup/cpuacct/cpuacct.usage", "<500000000>",
                "sys/fs/cgroup/blkio/blkio.throttle.io_serviced_recursive", "Total 0",
                "sys/class/net/eth0/speed", "-1"));

    assertThat(sample.load(false).usage().byKey())
        .contains(entry("cpuTime", 0.25))
        .doesNotContainKeys("diskReads", "linkBusy");
  }

  @Test
  void withoutHostAccessANodeOwnsTheCoresThatItIsConfinedTo() throws IOException {
    NodeSample sample = sample("0", false, Map.of());

    assertThat(sample.load(true).usage().get(Statistic.CPU_TIME)).isCloseTo(0.85, within(1e-9));
    assertThat(sample.load(true).usage().has(Statistic.DISK_READS)).isFalse();
    assertThat(sample.load(false).usage().byKey())
        .containsKey("diskReads")
        .doesNotContainKey("bytesSent");
  }

  private NodeSample sample(String cores, boolean hostAccess, Map<String, String> files)
      throws IOException {
    write(Map.of("proc/1/status", "Cpus_allowed_list:\t" + cores), 1);
    write(PROC, 1);
    write(files, 1);
    Proc proc = new Proc(root.resolve("proc"));
    HostAccess access =
        new HostAccess(root.resolve("sys"), new Cgroup(root.resolve("sys/fs/cgroup"), ""), 1);
    Host host = new Host(proc, proc.allowedCores("1"), hostAccess ? access : null, 0);
    Reading earlier = host.read(10);
    write(PROC, 2);
    write(files, 2);
    return NodeSample.between("node", host, earlier, host.read(12));
  }

  private void write(Map<String, String> files, long reading) throws IOException {
    for (Map.Entry<String, String> file : files.entrySet()) {
      Path path = root.resolve(file.getKey());
      Files.createDirectories(path.getParent());
      Files.writeString(
          path,
          Pattern.compile("<(\\d+)>")
              .matcher(file.getValue())
              .replaceAll(total -> Long.toString(reading * Long.parseLong(total.group(1)))));
    }
  }
}
