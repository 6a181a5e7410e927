package dev.sojourn.gateway.http;

/**
 * An amount that all functions share, of which each may hold no more than is left free. One
 * function can thus take half and n functions n/(n+1), and something always remains for another
 * (the dynamic thresholds of Choudhury and Hahne's shared-memory switches).
 */
public final class Budget {
  private long free;

  public Budget(long total) {
    free = total;
  }

  public Share newShare() {
    return new Share();
  }

  /** One function's use of the budget. */
  public final class Share {
    private long held;

    private Share() {}

    public boolean allows(long amount) {
      return held + amount <= free - amount;
    }

    public void take(long amount) {
      held += amount;
      free -= amount;
    }

    public void giveBack(long amount) {
      take(-amount);
    }
  }
}
