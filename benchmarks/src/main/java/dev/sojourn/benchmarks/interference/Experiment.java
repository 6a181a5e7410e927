package dev.sojourn.benchmarks.interference;

import dev.sojourn.benchmarks.workloads.Workload;
import dev.sojourn.extender.host.Host;
import dev.sojourn.extender.host.Reading;
import dev.sojourn.mlmodels.usage.NodeLoad;
import dev.sojourn.mlmodels.usage.Row;
import dev.sojourn.mlmodels.usage.Statistic;
import dev.sojourn.mlmodels.usage.Usage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Measures one workload among several sets of random neighbours. A virtual core's own speed can
 * change by half from one second to the next, which must not look like interference. So each row
 * freezes and thaws its neighbours several times a second, and compares the two throughputs.
 */
record Experiment(
    Host host, List<TestPod> pods, Workload workload, double cpuLimit, RandomGenerator random) {
  static final int SCENES = 8;
  static final List<Workload> WORKLOADS = List.of(Workload.values());

  // Whole periods of the CPU limit, or a count would depend on where its window starts.
  private static final long SETTLE_MILLIS = TestPod.PERIOD_MILLIS;
  private static final long OBSERVE_MILLIS = 11 * TestPod.PERIOD_MILLIS;
  private static final long WINDOW_MILLIS = 4 * TestPod.PERIOD_MILLIS;
  private static final int WINDOWS_ALONE = 2;

  private static final double[] DUTIES = {0.25, 0.5, 1, 1};
  private static final double[] NEIGHBOUR_LIMITS = {0, 0, 0, 0.2, 0.5};

  List<Row> run() throws IOException, InterruptedException {
    TestPod subject = pods.get(0);
    int cores = host.cores().cardinality();
    subject.run(workload, 1, cpuLimit);
    Usage profile = Usage.mean(List.of(observe(), observe())).with(Statistic.CPU_IDLE, Double.NaN);
    subject.freeze(true);
    List<Row> rows = new ArrayList<>();
    while (rows.size() < SCENES) {
      List<TestPod> neighbours = startNeighbours();
      NodeLoad node = new NodeLoad(cores, observe().perCore(cores));
      subject.freeze(false);
      rows.add(new Row(workload.label(), node, profile, cpuLimit, speedAmong(neighbours)));
      freeze(pods, true);
    }
    return rows;
  }

  private List<TestPod> startNeighbours() throws IOException, InterruptedException {
    List<TestPod> neighbours = pods.subList(1, 2 + random.nextInt(pods.size() - 1));
    for (TestPod neighbour : neighbours) {
      neighbour.run(
          WORKLOADS.get(random.nextInt(WORKLOADS.size())),
          DUTIES[random.nextInt(DUTIES.length)],
          NEIGHBOUR_LIMITS[random.nextInt(NEIGHBOUR_LIMITS.length)]);
    }
    Thread.sleep(SETTLE_MILLIS);
    return neighbours;
  }

  private double speedAmong(List<TestPod> neighbours) throws IOException, InterruptedException {
    double among = throughput();
    double alone = 0;
    for (int window = 0; window < WINDOWS_ALONE; window++) {
      freeze(neighbours, true);
      alone += throughput();
      freeze(neighbours, false);
      among += throughput();
    }
    return among / (WINDOWS_ALONE + 1) / (alone / WINDOWS_ALONE);
  }

  private double throughput() throws InterruptedException {
    Thread.sleep(SETTLE_MILLIS);
    long start = System.nanoTime();
    long operations = pods.get(0).operations();
    Thread.sleep(WINDOW_MILLIS);
    return (pods.get(0).operations() - operations) / ((System.nanoTime() - start) / 1e9);
  }

  private static void freeze(List<TestPod> pods, boolean frozen) throws IOException {
    for (TestPod pod : pods) {
      pod.freeze(frozen);
    }
  }

  /** The load average covers a minute and memory is not confined, so neither describes a scene. */
  private Usage observe() throws InterruptedException {
    Thread.sleep(SETTLE_MILLIS);
    Reading before = host.read(System.nanoTime() / 1e9);
    Thread.sleep(OBSERVE_MILLIS);
    Reading after = host.read(System.nanoTime() / 1e9);
    return after
        .ownSince(before)
        .orElse(after.machineWideSince(before))
        .with(Statistic.LOAD_AVERAGE, Double.NaN)
        .with(Statistic.MEMORY_USED, Double.NaN);
  }
}
