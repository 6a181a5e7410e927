package dev.sojourn.gateway.http;

import java.util.concurrent.atomic.AtomicLong;

/**
 * An amount that all functions share, of which each may hold no more than is left free. One
 * function can thus take half and n functions n/(n+1), and something always remains for another
 * (the dynamic thresholds of Choudhury and Hahne's shared-memory switches). Safe for use by several
 * threads, each of which may overdraw it by what it has just been allowed.
 */
public final class Budget {
  private final AtomicLong free;

  public Budget(long total) {
    free = new AtomicLong(total);
  }

  public Share newShare() {
    return new Share();
  }

  /** One function's use of the budget. */
  public final class Share {
    private final AtomicLong held = new AtomicLong();

    private Share() {}

    public boolean allows(long amount) {
      return held.get() + amount <= free.get() - amount;
    }

    public void take(long amount) {
      if (amount != 0) {
        held.addAndGet(amount);
        free.addAndGet(-amount);
      }
    }

    public void giveBack(long amount) {
      take(-amount);
    }
  }
}
