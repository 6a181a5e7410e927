package dev.sojourn.cli.load;

import dev.sojourn.cli.input.Slo;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The SLOs of a load: one for all its requests together, as a function has, or one for each URL, as
 * request classes have.
 */
record Objectives(List<Slo> slos) {
  Objectives {
    slos = List.copyOf(slos);
  }

  Slo of(int target) {
    return slos.get(slos.size() == 1 ? 0 : target);
  }

  Misses misses(List<Tally> byTarget) {
    return IntStream.range(0, byTarget.size())
        .mapToObj(target -> byTarget.get(target).misses(of(target).latency()))
        .reduce(Misses.NONE, Misses::plus);
  }

  boolean metBy(List<Tally> byTarget) {
    if (slos.size() == 1) {
      return misses(byTarget).meet(of(0).quantile());
    }
    return IntStream.range(0, slos.size())
        .allMatch(i -> byTarget.get(i).misses(of(i).latency()).meet(of(i).quantile()));
  }
}
