package dev.sojourn.queueing.overbooking;

import dev.sojourn.queueing.internal.Require;

/** Lets through at most {@code burst + rate * t} requests in any {@code t} seconds. */
public record TokenBucket(double burst, double rate) {
  public TokenBucket {
    Require.nonNegative("a bucket's burst", burst);
    Require.nonNegative("a bucket's rate", rate);
  }
}
