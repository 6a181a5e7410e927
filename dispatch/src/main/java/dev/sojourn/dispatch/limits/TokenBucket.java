package dev.sojourn.dispatch.limits;

/**
 * A rate limit: in any t seconds at most {@code burst + rate × t} requests pass.
 *
 * @param rate requests a second
 */
public record TokenBucket(double rate, int burst) {
  public TokenBucket {
    if (!(rate > 0 && Double.isFinite(rate)) || burst < 1) {
      throw new IllegalArgumentException(
          "a rate limit needs a positive rate and burst, not " + rate + " and " + burst);
    }
  }
}
