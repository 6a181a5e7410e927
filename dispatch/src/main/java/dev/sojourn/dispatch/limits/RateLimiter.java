package dev.sojourn.dispatch.limits;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Token buckets that a request must all pass. A refused request takes from none of them. */
public final class RateLimiter {
  /** Keeps rounding from refusing a caller who comes at exactly the allowed rate. */
  private static final double TOLERANCE = 1e-6;

  private List<TokenBucket> buckets = List.of();
  private double[] tokens = new double[0];
  private double filledAt;
  private double share = 1;

  /** A bucket keeps its tokens, so that a change of settings grants no new burst. */
  public void configure(List<TokenBucket> changed, double now) {
    fill(now);
    double[] kept = new double[changed.size()];
    for (int i = 0; i < kept.length; i++) {
      int same = buckets.indexOf(changed.get(i));
      int before = same >= 0 ? same : i;
      int burst = changed.get(i).burst();
      kept[i] = before < tokens.length ? Math.min(tokens[before], burst) : burst;
    }
    buckets = changed;
    tokens = kept;
  }

  /**
   * Keeps to a share of each bucket's rate and burst. A larger share brings no tokens with it, so
   * limiters whose shares never add up to more than 1 pass no more together than one would.
   */
  public void share(double changed, double now) {
    fill(now);
    share = Math.max(0, changed);
    fill(now);
  }

  /** What is left in each bucket; empty if all are full. */
  public List<Double> tokensUnlessFull(double now) {
    fill(now);
    boolean full =
        IntStream.range(0, tokens.length).allMatch(i -> tokens[i] >= buckets.get(i).burst());
    return full ? List.of() : Arrays.stream(tokens).boxed().toList();
  }

  /** Goes on from another limiter's {@link #tokensUnlessFull}. */
  public void resume(List<Double> left, double now) {
    filledAt = now;
    Arrays.setAll(tokens, i -> i < left.size() ? left.get(i) : buckets.get(i).burst());
  }

  public boolean wouldPass(double now) {
    fill(now);
    for (double left : tokens) {
      if (left < 1 - TOLERANCE) {
        return false;
      }
    }
    return true;
  }

  public boolean tryPass(double now) {
    if (!wouldPass(now)) {
      return false;
    }
    for (int i = 0; i < tokens.length; i++) {
      tokens[i]--;
    }
    return true;
  }

  public @Nullable Allowance allowance(double now) {
    fill(now);
    Allowance tightest = null;
    for (int i = 0; i < tokens.length; i++) {
      TokenBucket bucket = buckets.get(i);
      int remaining = (int) (tokens[i] + TOLERANCE);
      double retryAfter = remaining > 0 ? 0 : (1 - tokens[i]) / bucket.rate();
      if (tightest == null
          || remaining < tightest.remaining()
          || retryAfter > tightest.retryAfter()) {

        tightest = new Allowance(bucket, remaining, retryAfter);
      }
    }
    return tightest;
  }

  private void fill(double now) {
    for (int i = 0; i < tokens.length; i++) {
      TokenBucket bucket = buckets.get(i);
      tokens[i] =
          Math.min(share * bucket.burst(), tokens[i] + (now - filledAt) * share * bucket.rate());
    }
    filledAt = now;
  }
}
