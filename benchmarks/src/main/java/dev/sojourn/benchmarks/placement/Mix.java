package dev.sojourn.benchmarks.placement;

import static dev.sojourn.benchmarks.workloads.Workload.COMPRESS;
import static dev.sojourn.benchmarks.workloads.Workload.HASH;
import static dev.sojourn.benchmarks.workloads.Workload.LARGE_INDEX;
import static dev.sojourn.benchmarks.workloads.Workload.LOG_INGEST;
import static dev.sojourn.benchmarks.workloads.Workload.MEMORY_COPY;
import static dev.sojourn.benchmarks.workloads.Workload.PARSE;
import static dev.sojourn.benchmarks.workloads.Workload.REMOTE_CALL;
import static dev.sojourn.benchmarks.workloads.Workload.RENDER;
import static dev.sojourn.benchmarks.workloads.Workload.SIGN;
import static dev.sojourn.benchmarks.workloads.Workload.SLEEP;
import static dev.sojourn.benchmarks.workloads.Workload.SORT;
import static dev.sojourn.benchmarks.workloads.Workload.UPLOAD;
import static dev.sojourn.benchmarks.workloads.Workload.WEB_API;

import dev.sojourn.benchmarks.workloads.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Two function pods to place on two nodes that have three neighbours each. Every pod requests the
 * same, whatever it uses.
 *
 * @param neighbours of each node
 */
record Mix(String name, List<Function> functions, List<List<Workload>> neighbours) {
  /** A limit is in cores, and 0 is none. */
  record Function(Workload workload, double cpuLimit) {
    String label() {
      return workload.label() + (cpuLimit > 0 ? " (limited)" : "");
    }
  }

  private static final List<Function> FUNCTIONS =
      List.of(
          new Function(RENDER, 0),
          new Function(WEB_API, 0),
          new Function(COMPRESS, 0.5),
          new Function(SORT, 0.5));
  private static final List<Workload> BUSY =
      List.of(HASH, PARSE, SIGN, MEMORY_COPY, LARGE_INDEX, LOG_INGEST);

  /** The kinds of mix, which say what the seed draws from. */
  private enum Kind {
    CPU,
    NETWORK,
    EVEN,
    SATURATED
  }

  static final List<Mix> ALL =
      List.of(
          draw("cpu-1", Kind.CPU, 1),
          draw("cpu-2", Kind.CPU, 2),
          draw("cpu-3", Kind.CPU, 3),
          draw("cpu-4", Kind.CPU, 4),
          draw("network-1", Kind.NETWORK, 5),
          draw("network-2", Kind.NETWORK, 6),
          draw("even", Kind.EVEN, 7),
          draw("saturated", Kind.SATURATED, 8));

  private static Mix draw(String name, Kind kind, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Function caller = new Function(REMOTE_CALL, 0);
    List<Function> functions =
        switch (kind) {
          case CPU, EVEN -> draw(FUNCTIONS, 2, random);
          case NETWORK ->
              List.of(caller, draw(List.of(caller, new Function(WEB_API, 0)), 1, random).get(0));
          case SATURATED -> List.of(new Function(COMPRESS, 0), new Function(SORT, 0));
        };
    List<Workload> oneBusy = List.of(draw(BUSY, 1, random).get(0), SLEEP, SLEEP);
    List<Workload> loaded =
        switch (kind) {
          case CPU, SATURATED -> draw(BUSY, 3, random);
          case NETWORK -> List.of(UPLOAD, UPLOAD, SLEEP);
          case EVEN -> oneBusy;
        };
    List<List<Workload>> neighbours = new ArrayList<>(List.of(loaded));
    // The loaded node alternates, so that no leaning of a policy towards one node decides.
    neighbours.add(
        (int) (seed % 2),
        kind == Kind.NETWORK || kind == Kind.EVEN ? oneBusy : List.of(SLEEP, SLEEP, SLEEP));
    return new Mix(name, functions, neighbours);
  }

  private static <T> List<T> draw(List<T> choices, int count, SplittableRandom random) {
    return Stream.generate(() -> choices.get(random.nextInt(choices.size()))).limit(count).toList();
  }
}
