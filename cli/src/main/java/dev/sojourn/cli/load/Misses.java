package dev.sojourn.cli.load;

/** How many of the requests that an SLO judges missed it. */
public record Misses(long missed, long judged) {
  public static final Misses NONE = new Misses(0, 0);

  public Misses plus(Misses other) {
    return new Misses(missed + other.missed, judged + other.judged);
  }

  /** NaN if none was judged. */
  public double ratio() {
    return (double) missed / judged;
  }

  /** Whether at least this share was on time. Without a request, nothing shows that it was. */
  public boolean meet(double quantile) {
    return judged > 0 && (double) (judged - missed) / judged >= quantile;
  }
}
