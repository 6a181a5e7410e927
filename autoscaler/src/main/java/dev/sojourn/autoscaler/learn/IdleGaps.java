package dev.sojourn.autoscaler.learn;

import java.util.Arrays;

/** Requests, by how long the pod that they needed had been idle. Gaps are rounded up by 4%. */
final class IdleGaps {
  /** Seconds. No pod is kept for a longer gap. */
  static final double LONGEST = 86_400;

  private static final double STEP = 1.04;
  private static final int BUCKETS = bucket(LONGEST) + 1;

  private double[] requests = {};
  private double neverWarm;

  void add(double gap, double count) {
    if (gap > LONGEST) {
      neverWarm += count;
      return;
    }
    int bucket = bucket(gap);
    if (bucket >= requests.length) {
      requests = Arrays.copyOf(requests, Math.min(BUCKETS, bucket + 1));
    }
    requests[bucket] += count;
  }

  /** Multiplies what is known by {@code keep}, from 0 to 1. */
  void fade(double keep) {
    neverWarm *= keep;
    for (int bucket = 0; bucket < requests.length; bucket++) {
      requests[bucket] *= keep;
    }
  }

  /** The requests that this keep-warm time would have left cold. */
  double cold(double keepWarm) {
    double cold = neverWarm;
    for (int bucket = bucket(keepWarm) + 1; bucket < requests.length; bucket++) {
      cold += requests[bucket];
    }
    return cold;
  }

  /** The least keep-warm time that would have spared all but so many of those that it can spare. */
  double leastKeepWarm(double allowed) {
    double cold = neverWarm;
    for (int bucket = requests.length - 1; bucket > 0; bucket--) {
      cold += requests[bucket];
      if (cold > allowed && requests[bucket] > 0) {
        return Math.pow(STEP, bucket);
      }
    }
    return 1;
  }

  private static int bucket(double seconds) {
    return seconds <= 1 ? 0 : (int) Math.ceil(Math.log(seconds) / Math.log(STEP) - 1e-9);
  }
}
