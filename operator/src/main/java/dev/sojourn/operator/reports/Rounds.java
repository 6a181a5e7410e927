package dev.sojourn.operator.reports;

import dev.sojourn.reports.GatewayReport;
import dev.sojourn.reports.LoadReport;
import java.util.HashMap;
import java.util.HashSet;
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

  /** Seconds without any report that are no longer a reconnection or a gateway's restart. */
  private static final double SILENCE = 15;

  private final Map<String, Map<String, LoadReport>> byGateway = new HashMap<>();
  private final Set<String> heard = new HashSet<>();
  private double start;
  private double lastRound = Double.NaN;

  public Rounds(double now) {
    start = now;
  }

  /** An early report adds its load, but says nothing of the functions that it leaves out. */
  public synchronized void add(GatewayReport report) {
    var functions = byGateway.computeIfAbsent(report.gateway(), gateway -> new HashMap<>());
    report.functions().forEach((key, load) -> functions.merge(key, load, LoadReport::followedBy));
    if (!report.early()) {
      heard.add(report.gateway());
    }
  }

  /**
   * Ends the round if it is due. While no gateway is heard there is none: silence is not idleness.
   */
  public synchronized Optional<Round> close(Set<String> expected, double now) {
    if (Double.isNaN(lastRound)) {
      lastRound = now;
    }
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
    lastRound = now;
    return Optional.of(round);
  }

  /**
   * Whether no gateway has been heard for a while. It is counted from the first {@link #close}, as
   * nobody listens before that.
   */
  public synchronized boolean silent(double now) {
    return now - lastRound > SILENCE;
  }
}
