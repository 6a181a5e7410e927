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
 * Measures one workload among several sets of random neighbours. It runs alone before, between and
 * after them, so that a machine whose speed drifts does not look like interference.
 */
record Experiment(
    Host host, List<TestPod> pods, Workload workload, double cpuLimit, RandomGenerator random) {
  static final int SCENES = 8;
  static final List<Workload> WORKLOADS = List.of(Workload.values());

  // Whole periods of the CPU limit, or the count would depend on where a window starts.
  private static final long OBSERVE_MILLIS = 300;
  private static final long MEASURE_MILLIS = 400;

  private static final double[] DUTIES = {0.25, 0.5, 1, 1};
  private static final double[] NEIGHBOUR_LIMITS = {0, 0, 0, 0.2, 0.5};

  private record Measured(double throughput, Usage usage) {}

  List<Row> run() throws IOException, InterruptedException {
    List<Measured> alone = new ArrayList<>(List.of(measure()));
    List<Measured> scenes = new ArrayList<>();
    while (scenes.size() < SCENES) {
      scenes.add(amongNeighbours());
      if (scenes.size() % (SCENES / 2) == 0) {
        alone.add(measure());
      }
    }
    double idle = alone.stream().mapToDouble(Measured::throughput).sorted().toArray()[1];
    Usage profile =
        Usage.mean(alone.stream().map(Measured::usage).toList())
            .with(Statistic.CPU_IDLE, Double.NaN);
    int cores = host.cores().cardinality();
    return scenes.stream()
        .map(
            scene ->
                new Row(
                    workload.label(),
                    new NodeLoad(cores, scene.usage().perCore(cores)),
                    profile,
                    cpuLimit,
                    scene.throughput() / idle))
        .toList();
  }

  /** The throughput among neighbours, and what they used before the workload came. */
  private Measured amongNeighbours() throws IOException, InterruptedException {
    List<TestPod> neighbours = pods.subList(1, 2 + random.nextInt(pods.size() - 1));
    for (TestPod neighbour : neighbours) {
      neighbour.run(
          WORKLOADS.get(random.nextInt(WORKLOADS.size())),
          DUTIES[random.nextInt(DUTIES.length)],
          NEIGHBOUR_LIMITS[random.nextInt(NEIGHBOUR_LIMITS.length)]);
    }
    Thread.sleep(60);
    Reading before = read();
    Thread.sleep(OBSERVE_MILLIS);
    Usage usage = usageSince(before);
    double throughput = measure().throughput();
    for (TestPod neighbour : neighbours) {
      neighbour.rest();
    }
    Thread.sleep(20);
    return new Measured(throughput, usage);
  }

  private Measured measure() throws IOException, InterruptedException {
    TestPod pod = pods.get(0);
    pod.run(workload, 1, cpuLimit);
    // A new limit starts with a full allowance, which must be spent first.
    Thread.sleep(cpuLimit == 0 ? 40 : 110);
    Reading before = read();
    long start = System.nanoTime();
    long operations = pod.operations();
    Thread.sleep(MEASURE_MILLIS);
    double throughput = (pod.operations() - operations) / ((System.nanoTime() - start) / 1e9);
    Usage usage = usageSince(before);
    pod.rest();
    return new Measured(throughput, usage);
  }

  /** The load average covers a minute and memory is not confined, so neither describes a scene. */
  private Usage usageSince(Reading before) {
    Reading after = read();
    return after
        .ownSince(before)
        .orElse(after.machineWideSince(before))
        .with(Statistic.LOAD_AVERAGE, Double.NaN)
        .with(Statistic.MEMORY_USED, Double.NaN);
  }

  private Reading read() {
    return host.read(System.nanoTime() / 1e9);
  }
}
