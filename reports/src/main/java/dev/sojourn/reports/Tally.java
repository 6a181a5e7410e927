package dev.sojourn.reports;

import java.util.Map;

/**
 * How one template's pods dealt with one class of requests. A batch counts once, as its requests
 * share one fate. Time in the gateway's queue is left out, as it is not the template's doing.
 *
 * @param answers requests that a pod answered, broke off or let time out
 * @param errors of the answers, those that were shed, failed or timed out
 * @param timed requests whose time at the pod is a fair measure of the template
 * @param late of the timed ones, those that the pod alone kept beyond the SLO, ended or not
 */
public record Tally(long answers, long errors, long timed, long late) {
  public static final Tally NONE = new Tally(0, 0, 0, 0);

  /** Adds two sets of tallies by request class. */
  public static Map<String, Tally> sum(Map<String, Tally> first, Map<String, Tally> second) {
    return Merging.byKey(first, second, Tally::plus);
  }

  /** Of all classes together. */
  public static Tally total(Map<String, Tally> byClass) {
    return byClass.values().stream().reduce(NONE, Tally::plus);
  }

  public Tally plus(Tally other) {
    return new Tally(
        answers + other.answers, errors + other.errors, timed + other.timed, late + other.late);
  }
}
