package dev.sojourn.dispatch.recording;

import dev.sojourn.reports.Tally;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** Fills each revision's {@link Tally} for each request class. */
public final class TallyRecorder {
  private static final class Counts {
    long answers;
    long errors;
    long timed;
    long late;
  }

  private final Map<String, Map<String, Counts>> byRevision = new HashMap<>();

  /** Whether the route names a revision. Nobody reads the tallies otherwise. */
  boolean wanted;

  public void answered(String revision, String requestClass, boolean error) {
    if (wanted) {
      Counts counts = counts(revision, requestClass);
      counts.answers++;
      counts.errors += error ? 1 : 0;
    }
  }

  public void timed(String revision, String requestClass, boolean late) {
    if (wanted) {
      Counts counts = counts(revision, requestClass);
      counts.timed++;
      counts.late += late ? 1 : 0;
    }
  }

  private Counts counts(String revision, String requestClass) {
    return byRevision
        .computeIfAbsent(revision, key -> new HashMap<>())
        .computeIfAbsent(requestClass, key -> new Counts());
  }

  /** By revision, and then by class. */
  Map<String, Map<String, Tally>> drain() {
    Map<String, Map<String, Tally>> all = new TreeMap<>();
    byRevision.forEach(
        (revision, classes) ->
            classes.forEach(
                (name, counts) ->
                    all.computeIfAbsent(revision, key -> new HashMap<>())
                        .put(
                            name,
                            new Tally(counts.answers, counts.errors, counts.timed, counts.late))));
    byRevision.clear();
    return all;
  }
}
