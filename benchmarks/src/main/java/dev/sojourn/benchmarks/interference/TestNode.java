package dev.sojourn.benchmarks.interference;

import dev.sojourn.benchmarks.workloads.Sink;
import dev.sojourn.benchmarks.workloads.Worker;
import dev.sojourn.extender.host.Cgroup;
import dev.sojourn.extender.host.Host;
import dev.sojourn.extender.host.HostAccess;
import dev.sojourn.extender.host.Proc;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/**
 * A node made of cgroups and a network namespace, with a link of limited speed to a second
 * namespace that holds the sink. Needs root and the hybrid cgroup layout, as the local cluster
 * does.
 */
final class TestNode implements AutoCloseable {

  private static final Path CGROUPS = Path.of("/sys/fs/cgroup");
  private static final List<String> HIERARCHIES =
      List.of("cpu", "cpuacct", "cpuset", "blkio", "unified");
  private static final String SINK_ADDRESS = "10.78.0.2";

  private interface Undo {
    void run() throws IOException, InterruptedException;
  }

  private final String name = "sojourn-rows-" + ProcessHandle.current().pid();
  private final Deque<Undo> undo = new ArrayDeque<>();
  private final List<TestPod> pods = new ArrayList<>();

  /** Starts idle pods, whose files go in the folder. */
  void start(int podCount, Path folder) throws IOException, InterruptedException {
    if (!Files.isWritable(CGROUPS.resolve("unified"))) {
      throw new IOException("the collector needs root, and cgroup v1 with /sys/fs/cgroup/unified");
    }
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    makeGroup(name);
    // Whatever else the machine runs must give way, or it would be an unrecorded neighbour.
    Files.writeString(CGROUPS.resolve("cpu/" + name + "/cpu.shares"), "20480");
    countDiskRequests(folder);
    connect();
    int lastCore = Runtime.getRuntime().availableProcessors() - 1;
    Process sink = launch(name + "-far", List.of(), Sink.class.getName());
    sink.inputReader().readLine();
    Commands.run("taskset -a -p -c " + lastCore + " " + sink.pid());
    for (int index = 0; index < podCount; index++) {
      String group = name + "/pod" + index;
      makeGroup(group);
      Path counters = Files.createTempFile(Path.of("/dev/shm"), name, ".count");
      undo.push(() -> Files.delete(counters));
      Process process =
          launch(
              name,
              HIERARCHIES.stream().map(kind -> CGROUPS.resolve(kind).resolve(group)).toList(),
              Worker.class.getName(),
              counters.toString(),
              folder.toString(),
              SINK_ADDRESS);
      pods.add(
          new TestPod(
              process,
              Worker.counters(counters),
              CGROUPS.resolve("cpu").resolve(group),
              CGROUPS.resolve("unified").resolve(group)));
    }
    for (TestPod pod : pods) {
      pod.awaitReady();
    }
    // The measuring thread must neither wait behind the load that it measures, nor add to it.
    Path thread = Path.of("/proc/thread-self").toRealPath().getFileName();
    Commands.run("renice -n -20 -p " + thread);
    Commands.run("taskset -p -c " + lastCore + " " + thread);
  }

  List<TestPod> pods() {
    return pods;
  }

  /** Confines the pods to the first cores, and gives the agent's view of the result. */
  Host resize(int cores) throws IOException {
    for (int index = 0; index < pods.size(); index++) {
      Files.writeString(
          CGROUPS.resolve("cpuset/" + name + "/pod" + index + "/cpuset.cpus"), "0-" + (cores - 1));
    }
    BitSet set = new BitSet();
    set.set(0, cores);
    HostAccess access =
        new HostAccess(Path.of("/sys"), new Cgroup(CGROUPS, name), pods.get(0).processId());
    return new Host(new Proc(Path.of("/proc")), set, access, Commands.LINK_MEGABITS);
  }

  @Override
  public synchronized void close() {
    try {
      while (!undo.isEmpty()) {
        undo.pop().run();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void makeGroup(String group) throws IOException {
    for (String kind : HIERARCHIES) {
      Path folder = Files.createDirectory(CGROUPS.resolve(kind).resolve(group));
      undo.push(() -> Files.delete(folder));
    }
    for (String file : List.of("cpuset.cpus", "cpuset.mems")) {
      Files.writeString(
          CGROUPS.resolve("cpuset").resolve(group).resolve(file),
          Files.readString(CGROUPS.resolve("cpuset").resolve(file)));
    }
  }

  /** The kernel counts a group's requests only on a disk that has a limit, so set an idle one. */
  private void countDiskRequests(Path folder) throws IOException {
    long device = (Long) Files.getAttribute(folder, "unix:dev");
    Path disk =
        Path.of("/sys/dev/block/" + (device >> 8 & 0xfff) + ":" + (device & 0xff)).toRealPath();
    Path whole = Files.exists(disk.resolve("partition")) ? disk.resolve("..") : disk;
    Files.writeString(
        CGROUPS.resolve("blkio/" + name + "/blkio.throttle.read_iops_device"),
        Files.readString(whole.resolve("dev")).strip() + " 100000000");
  }

  private void connect() throws IOException, InterruptedException {
    String far = name + "-far";
    for (String namespace : List.of(name, far)) {
      Commands.run("ip netns add " + namespace);
      undo.push(() -> Commands.run("ip netns delete " + namespace));
    }
    Commands.run("ip -n " + name + " link add name eth0 type veth peer name eth0 netns " + far);
    Commands.run("ip -n " + name + " address add 10.78.0.1/24 dev eth0");
    Commands.run("ip -n " + far + " address add " + SINK_ADDRESS + "/24 dev eth0");
    Commands.run("ip -n " + name + " link set eth0 up");
    Commands.run("ip -n " + far + " link set eth0 up");
    Commands.run("ip -n " + name + " route add default via " + SINK_ADDRESS);
    Commands.run("tc -n " + name + " " + Commands.LIMIT_LINK);
  }

  private Process launch(String namespace, List<Path> groups, String... mainAndArguments)
      throws IOException {
    StringBuilder script = new StringBuilder();
    groups.forEach(group -> script.append("echo $$ >").append(group).append("/cgroup.procs; "));
    List<String> command =
        new ArrayList<>(
            List.of(
                "sh",
                "-ec",
                script + "exec \"$@\"",
                "sh",
                "nsenter",
                "--net=/run/netns/" + namespace));
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // The quick compiler alone: its code is at full speed within the short warm-up.
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"));
    command.addAll(List.of("-Xms192m", "-Xmx192m", "-Xmn8m", "-XX:+AlwaysPreTouch"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(mainAndArguments));
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    undo.push(() -> process.destroyForcibly().waitFor());
    return process;
  }
}
