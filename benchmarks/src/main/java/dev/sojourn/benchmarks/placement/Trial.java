package dev.sojourn.benchmarks.placement;

import dev.sojourn.benchmarks.workloads.ShiftWorker;
import dev.sojourn.benchmarks.workloads.Workload;
import io.fabric8.kubernetes.client.dsl.PodResource;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Measures throughput. A virtual core's speed wanders by more than placements differ, so they are
 * not run one after another: each function has a pod on both nodes, and the four placements take
 * turns. In placement {@code p}, function {@code f} is on the node that bit {@code f} of {@code p}
 * names.
 */
record Trial(Pods pods, List<String> nodes) {
  static final int PLACEMENTS = 4;

  private static final int WARM_UP_SHIFTS = 3;

  void startNeighbours(Mix mix) throws InterruptedException {
    List<PodResource> started = new ArrayList<>();
    for (int node = 0; node < nodes.size(); node++) {
      for (Workload neighbour : mix.neighbours().get(node)) {
        started.add(pods.startWorker(new Mix.Function(neighbour, 0), nodes.get(node), "1"));
      }
    }
    Pods.awaitWorking(started);
  }

  /** Each function's operations in a shift on a node without neighbours. */
  double[] alone(List<Mix.Function> functions) throws InterruptedException {
    int turns = (functions.size() + 1) / 2;
    List<PodResource> workers = new ArrayList<>();
    for (int index = 0; index < functions.size(); index++) {
      String rota = "0".repeat(index / 2) + "1" + "0".repeat(turns - 1 - index / 2);
      workers.add(pods.startWorker(functions.get(index), nodes.get(index % 2), rota));
    }
    double[][] operations = measure(workers, turns, 3);
    return IntStream.range(0, functions.size())
        .mapToDouble(index -> operations[index][index / 2])
        .toArray();
  }

  /** For each placement, the sum of the functions' throughputs, each relative to its own alone. */
  double[] aggregates(Mix mix, double[] alone, int rounds) throws InterruptedException {
    List<PodResource> workers = new ArrayList<>();
    List<List<String>> rotas = List.of(List.of("1010", "0101"), List.of("1100", "0011"));
    for (int worker = 0; worker < 4; worker++) {
      workers.add(
          pods.startWorker(
              mix.functions().get(worker / 2),
              nodes.get(worker % 2),
              rotas.get(worker / 2).get(worker % 2)));
    }
    double[][] operations = measure(workers, PLACEMENTS, rounds);
    return IntStream.range(0, PLACEMENTS)
        .mapToDouble(
            placement ->
                IntStream.range(0, 4)
                    .mapToDouble(worker -> operations[worker][placement] / alone[worker / 2])
                    .sum())
        .toArray();
  }

  /** Each worker's mean operations in each turn of the rota. */
  private double[][] measure(List<PodResource> workers, int turns, int rounds)
      throws InterruptedException {
    Pods.awaitWorking(workers);
    long first = System.currentTimeMillis() / ShiftWorker.SHIFT_MILLIS + WARM_UP_SHIFTS + 1;
    long end = first + (long) turns * rounds;
    Thread.sleep(end * ShiftWorker.SHIFT_MILLIS + 300 - System.currentTimeMillis());
    double[][] operations = new double[workers.size()][turns];
    for (int worker = 0; worker < workers.size(); worker++) {
      for (String line : workers.get(worker).getLog().lines().skip(1).toList()) {
        String[] words = line.split(" ", 3);
        long shift = Long.parseLong(words[0]);
        if (shift >= first && shift < end) {
          operations[worker][(int) (shift % turns)] += Double.parseDouble(words[1]) / rounds;
        }
      }
    }
    pods.removeAll();
    return operations;
  }
}
