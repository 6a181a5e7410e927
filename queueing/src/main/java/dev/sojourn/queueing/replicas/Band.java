package dev.sojourn.queueing.replicas;

/**
 * The pod counts from {@code least} to {@code most} as states of the chain: one state for each
 * count, or evenly spaced counts once there are more than {@link #MAX_STATES}.
 */
record Band(int least, int most) {
  static final int MAX_STATES = 96;

  int states() {
    return Math.min(MAX_STATES, most - least + 1);
  }

  /** Pods between neighbouring states. */
  double stride() {
    return most == least ? 1 : (double) (most - least) / (states() - 1);
  }

  int pods(int state) {
    return least + (int) Math.round(state * stride());
  }
}
