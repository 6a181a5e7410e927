package dev.sojourn.simulator.cluster;

import java.util.List;
import java.util.function.DoubleSupplier;

/** The arrivals of all kinds of requests, in the order of their times. */
final class Traffic {
  private final List<RequestKind> kinds;
  private final List<DoubleSupplier> times;
  private final double[] next;
  private int first;

  /** Takes one realisation of its arrivals for each kind. */
  Traffic(List<RequestKind> kinds, List<DoubleSupplier> times) {
    this.kinds = kinds;
    this.times = times;
    next = times.stream().mapToDouble(DoubleSupplier::getAsDouble).toArray();
    findFirst();
  }

  /** Positive infinity once all have arrived. */
  double nextArrival() {
    return next[first];
  }

  Request take() {
    Request request = new Request(kinds.get(first), next[first]);
    next[first] = times.get(first).getAsDouble();
    findFirst();
    return request;
  }

  private void findFirst() {
    first = 0;
    for (int kind = 1; kind < next.length; kind++) {
      first = next[kind] < next[first] ? kind : first;
    }
  }
}
