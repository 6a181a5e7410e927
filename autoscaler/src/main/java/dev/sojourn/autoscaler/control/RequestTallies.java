package dev.sojourn.autoscaler.control;

import dev.sojourn.autoscaler.rollout.Observation.Requests;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.RevisionLoad;
import dev.sojourn.reports.Tally;
import java.util.HashMap;
import java.util.Map;

/** Gathers what the reports say of each revision, between two steps of a rollout. */
final class RequestTallies {
  /** The stable template's past is halved whenever it has more answers than this. */
  private static final int MEMORY = 4000;

  private Map<String, Map<String, Tally>> latest = new HashMap<>();
  private Map<String, Tally> history = Map.of();
  private double quietSeconds;
  private double watchedSeconds;
  private boolean splittable = true;

  void observe(LoadReport report, String stable) {
    watchedSeconds += report.interval();
    quietSeconds = report.active() ? 0 : quietSeconds + report.interval();
    splittable = report.active() ? report.splitsRequests() : splittable;
    for (RevisionLoad load : report.revisions()) {
      latest.merge(load.revision(), load.tallies(), Tally::sum);
      if (load.revision().equals(stable)) {
        history = Tally.sum(history, load.tallies());
        history.replaceAll((name, tally) -> tally.answers() > MEMORY ? halved(tally) : tally);
      }
    }
  }

  private static Tally halved(Tally tally) {
    return new Tally(tally.answers() / 2, tally.errors() / 2, tally.timed() / 2, tally.late() / 2);
  }

  void stableChanged() {
    history = Map.of();
  }

  /** Gives what has come since the last call. */
  Requests drain() {
    var requests = new Requests(latest, history, quietSeconds, watchedSeconds, splittable);
    latest = new HashMap<>();
    return requests;
  }
}
