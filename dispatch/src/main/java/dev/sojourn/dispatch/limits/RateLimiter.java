package dev.sojourn.dispatch.limits;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Token buckets that a request must all pass. A refused request takes from none of them. */
public final class RateLimiter {
  /** Keeps rounding from refusing a caller who comes at exactly the allowed rate. */
  private static final double TOLERANCE = 1e-6;

  private List<TokenBucket> buckets = List.of();
  private double[] tokens = new double[0];
  private double filledAt;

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

  public boolean tryPass(double now) {
    fill(now);
    for (double left : tokens) {
      if (left < 1 - TOLERANCE) {
        return false;
      }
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
      tokens[i] = Math.min(bucket.burst(), tokens[i] + (now - filledAt) * bucket.rate());
    }
    filledAt = now;
  }
}
