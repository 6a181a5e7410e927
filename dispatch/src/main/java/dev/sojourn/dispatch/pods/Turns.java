package dev.sojourn.dispatch.pods;

/** Whose turn it is: the candidate's or the stable template's. */
final class Turns {
  /*
   * Of each hundred requests that are sent, exactly `percent` are the candidate's, however fast its
   * pods answer. So one that fails at once attracts nothing, as it would under least-loaded.
   *
   * Request n is the candidate's if 61 n + h is below the percent, modulo 100, in hundred h. As 61
   * is near 100 over the golden ratio, the turns are spread evenly: at 5% they are 0, 23, 41, 64
   * and 82. Every twentieth would not do, as callers who take two URLs in turn would then send the
   * candidate only one of them.
   *
   * A turn is not worth waiting for. Either side takes a request for which the other has no slot,
   * and the turn is given back later. That debt is bounded, so a candidate that stays full gets
   * less than its share, and one beside full stable pods gets no more.
   *
   * For the same reason a turn is put off while a stable pod has less to do than any of the
   * candidate's. Two pods beside thirty would otherwise be crowded far more often at the same load.
   */
  private static final int STRIDE = 61;
  private static final int MOST_OWED = 3;

  private final int percent;
  private int sent;

  /** Turns that the candidate has missed; negative if it has gone ahead. */
  private int owed;

  Turns(int percent) {
    this.percent = percent;
  }

  boolean candidateIsDue() {
    return owed + turn() > 0;
  }

  boolean candidateCanWait() {
    return percent < 100 && owed + turn() <= MOST_OWED;
  }

  boolean candidateMayGoAhead() {
    return owed + turn() > -MOST_OWED;
  }

  void take(boolean byCandidate) {
    owed = Math.max(-MOST_OWED, Math.min(MOST_OWED, owed + turn() - (byCandidate ? 1 : 0)));
    sent = (sent + 1) % (100 * 100);
  }

  private int turn() {
    return (STRIDE * sent + sent / 100) % 100 < percent ? 1 : 0;
  }
}
