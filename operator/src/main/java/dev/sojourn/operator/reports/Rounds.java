package dev.sojourn.operator.reports;

import dev.sojourn.dispatch.Arrivals;
import dev.sojourn.dispatch.GatewayReport;
import dev.sojourn.dispatch.LoadReport;
import dev.sojourn.dispatch.Occupancy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Gathers reports, which gateways send out of step, until each gateway has been heard once. Any
 * thread may call it.
 */
public final class Rounds {
  /** Seconds to wait for a silent gateway before going on without it. */
  private static final double PATIENCE = 1.5;

  private final Map<String, Map<String, LoadReport>> byGateway = new HashMap<>();
  private final Set<String> heard = new HashSet<>();
  private double start;

  public Rounds(double now) {
    start = now;
  }

  /** An early report adds its load, but says nothing of the functions that it leaves out. */
  public synchronized void add(GatewayReport report) {
    var functions = byGateway.computeIfAbsent(report.gateway(), gateway -> new HashMap<>());
    report.functions().forEach((key, load) -> functions.merge(key, load, Rounds::inSequence));
    if (!report.early()) {
      heard.add(report.gateway());
    }
  }

  /**
   * Ends the round if it is due. While no gateway is heard there is none: silence is not idleness.
   */
  public synchronized Optional<Round> close(Set<String> expected, double now) {
    boolean complete = heard.containsAll(expected);
    if (heard.isEmpty()) {
      // The next report covers about a second, however long the silence was.
      start = Math.max(start, now - 1);
      return Optional.empty();
    }
    if (!complete && now - start < PATIENCE) {
      return Optional.empty();
    }
    Map<String, LoadReport> merged = new HashMap<>();
    byGateway
        .values()
        .forEach(
            functions ->
                functions.forEach((key, load) -> merged.merge(key, load, LoadReport::merge)));
    var round = new Round(start, now, complete, merged);
    byGateway.clear();
    heard.clear();
    start = now;
    return Optional.of(round);
  }

  /** Joins two reports of one gateway. Counts add up as in a merge, but time does too. */
  private static LoadReport inSequence(LoadReport first, LoadReport second) {
    LoadReport sums = first.merge(second);
    double interval = first.interval() + second.interval();
    double share = interval > 0 ? first.interval() / interval : 0;
    Occupancy before = first.occupancy();
    Occupancy after = second.occupancy();
    List<Integer> slots = new ArrayList<>(first.arrivals().slots());
    while (slots.size() < Math.round(Math.min(first.interval(), 10) / Arrivals.SLOT)) {
      slots.add(0);
    }
    slots.addAll(second.arrivals().slots());
    return new LoadReport(
        interval,
        new Arrivals(sums.arrivals().count(), sums.arrivals().cold(), slots),
        new Occupancy(
            share * before.meanInFlight() + (1 - share) * after.meanInFlight(),
            share * before.meanWaiting() + (1 - share) * after.meanWaiting(),
            share * before.meanStreams() + (1 - share) * after.meanStreams(),
            Math.max(before.peak(), after.peak()),
            after.inFlight(),
            after.waiting()),
        sums.outcomes(),
        sums.service(),
        sums.batches(),
        second.pods(),
        sums.spill());
  }
}
