package dev.sojourn.dispatch.pods;

import dev.sojourn.queueing.spillover.SpillOver;
import dev.sojourn.reports.BatchLoad;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.SpillAdvice;
import dev.sojourn.reports.SpillLoad;
import java.util.Optional;

/**
 * Measures what spilling costs a function, and asks the mean-field model (Marbukh's, with a
 * reserve) how many slots each zone must keep for its own requests. The model takes zones as alike.
 */
public final class SpillGuard {
  /** Seconds over which measurements fade, and between two questions. */
  private static final double MEMORY = 60;

  private static final double PERIOD = 10;

  /** Answers of each kind from which on their times are compared. */
  private static final double MIN_SAMPLES = 30;

  private static final double MAX_PENALTY = 10;

  /** Bounds the time that a question takes. Larger zones get the reserve scaled as √slots. */
  private static final int MAX_SLOTS = 2000;

  /**
   * A case for the model.
   *
   * @param slots in each zone
   */
  public record Question(int zones, long slots, double penalty, double load) {
    /** Takes up to a second, so a gateway calls it on another thread. */
    public SpillAdvice answer() {
      SpillOver model = new SpillOver((int) Math.min(slots, MAX_SLOTS), penalty, zones - 1, 0);
      double scale = Math.sqrt((double) slots / model.slots());
      boolean fragile = model.bistableRange().filter(range -> range.contains(load)).isPresent();
      // Beyond a load of 1 no reserve helps, and the one that matters is for the recovery.
      int reserve = model.recommendedReserve(Math.min(load, 1));
      return new SpillAdvice((int) Math.ceil(scale * reserve), penalty, load, fragile);
    }
  }

  /** Assumed until it is measured; a high one errs towards a large reserve. */
  private double penalty = 1;

  private double seconds;
  private double offered;
  private double local;
  private double localSeconds;
  private double spilled;
  private double spilledSeconds;
  private double sinceQuestion;

  /** Takes each report, and every ten seconds has a question if there are zones to spill into. */
  public Optional<Question> observe(LoadReport report) {
    SpillLoad spill = report.spill();
    if (spill == null) {
      return Optional.empty();
    }
    double kept = Math.exp(-report.interval() / MEMORY);
    BatchLoad batches = report.batches();
    double slotsPerRequest =
        batches.requests() > 0 ? (double) batches.batches() / batches.requests() : 1;
    seconds = kept * seconds + report.interval();
    offered = kept * offered + report.arrivals().count() * slotsPerRequest;
    local = kept * local + spill.local();
    localSeconds = kept * localSeconds + spill.localSeconds();
    spilled = kept * spilled + spill.spilled();
    spilledSeconds = kept * spilledSeconds + spill.spilledSeconds();
    sinceQuestion += report.interval();
    if (sinceQuestion < PERIOD
        || !report.active()
        || spill.zones() < 2
        || local < MIN_SAMPLES
        || localSeconds <= 0) {
      return Optional.empty();
    }
    sinceQuestion = 0;
    double localTime = localSeconds / local;
    if (spilled >= MIN_SAMPLES) {
      penalty = Math.max(0, Math.min(MAX_PENALTY, spilledSeconds / spilled / localTime - 1));
    }
    double load = Math.max(0.01, offered / seconds * localTime / spill.slots());
    return Optional.of(new Question(spill.zones(), spill.slots() / spill.zones(), penalty, load));
  }
}
