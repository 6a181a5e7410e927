package dev.sojourn.autoscaler.rollout;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hipparchus.distribution.discrete.HypergeometricDistribution;

/**
 * Whether a suspect template's requests are bad more often than those of a control that runs beside
 * it. It may be looked at after every report.
 *
 * @param totals by request class
 * @param open by class, the requests of a block that still lacks one of the two templates
 * @param logRatios the log-likelihood ratio so far, for each of the odds that are tried
 */
public record SequentialTest(
    Map<String, Table> totals, Map<String, Table> open, List<Double> logRatios) {
  /*
   * Requests are cut into blocks: those of one class in one report, or in as many reports as it
   * takes for both templates to have had one. If the templates are alike, the bad requests of a
   * block fall on either as lots would, however many they are. So the suspect's number of them is
   * hypergeometric, as in Fisher's exact test, and neither the usual error rate nor the mix of
   * classes has to be known. An outage that spoils a whole block says nothing at all.
   *
   * Each block multiplies the evidence by its likelihood if the suspect's odds were 2, 5 or 100
   * times the control's, over its likelihood if they were equal. For equal templates the mean of
   * the three products is a martingale that starts at 1. By Ville's inequality it ever reaches 1,000
   * with a probability of at most 0.001, however long and often it is watched.
   *
   * With one request in twenty, an error that falls on the suspect alone multiplies the last product
   * by 100 / (0.95 + 0.05 x 100) = 17. Three in a row bring the mean to 1,600.
   *
   * Requests in one pod are not independent: one pause of its collector makes several late. So no
   * block counts for more than a factor of 20, and it takes three to refuse a template. That only
   * lowers the evidence, and costs a busy function two more seconds of a small share.
   */
  private static final List<Double> LOG_ODDS = List.of(Math.log(2), Math.log(5), Math.log(100));
  private static final double MOST_FOR_A_BLOCK = Math.log(20);

  static final SequentialTest EMPTY =
      new SequentialTest(Map.of(), Map.of(), List.of(0.0, 0.0, 0.0));

  /** The requests of both templates. */
  public record Table(Count suspect, Count control) {
    static final Table NONE = new Table(Count.NONE, Count.NONE);

    Table plus(Table other) {
      return new Table(suspect.plus(other.suspect), control.plus(other.control));
    }
  }

  public SequentialTest {
    totals = Map.copyOf(totals);
    open = Map.copyOf(open);
    logRatios = List.copyOf(logRatios);
    if (logRatios.size() != LOG_ODDS.size()) {
      throw new IllegalArgumentException("a test needs " + LOG_ODDS.size() + " ratios");
    }
  }

  /** Takes one report's requests of one class. */
  SequentialTest plus(String requestClass, Table more) {
    if (more.equals(Table.NONE)) {
      return this;
    }
    Map<String, Table> newTotals = new HashMap<>(totals);
    Map<String, Table> stillOpen = new HashMap<>(open);
    newTotals.merge(requestClass, more, Table::plus);
    Table block = stillOpen.merge(requestClass, more, Table::plus);
    List<Double> ratios = new ArrayList<>(logRatios);
    if (block.suspect.all() > 0 && block.control.all() > 0) {
      stillOpen.remove(requestClass);
      for (int i = 0; i < ratios.size(); i++) {
        ratios.set(i, ratios.get(i) + Math.min(MOST_FOR_A_BLOCK, logRatio(block, LOG_ODDS.get(i))));
      }
    }
    return new SequentialTest(newTotals, stillOpen, ratios);
  }

  /** How many times likelier the requests are if the suspect is worse, than if it is not. */
  double evidence() {
    return logRatios.stream().mapToDouble(Math::exp).average().orElseThrow();
  }

  /** Of all classes together. */
  public Table total() {
    return totals.values().stream().reduce(Table.NONE, Table::plus);
  }

  /** The logarithm of odds^x over its mean under chance, where x is the suspect's bad requests. */
  private static double logRatio(Table block, double logOdds) {
    Count both = block.suspect.plus(block.control);
    if (both.bad() == 0 || both.bad() >= both.all() || both.all() > Integer.MAX_VALUE) {
      return 0;
    }
    var chance =
        new HypergeometricDistribution(
            (int) both.all(), (int) both.bad(), (int) block.suspect.all());
    double logMean = Double.NEGATIVE_INFINITY;
    for (int x = chance.getSupportLowerBound(); x <= chance.getSupportUpperBound(); x++) {
      double term = chance.logProbability(x) + x * logOdds;
      logMean = Math.max(logMean, term) + Math.log1p(Math.exp(-Math.abs(logMean - term)));
    }
    return (double) block.suspect.bad() * logOdds - logMean;
  }
}
