package dev.sojourn.autoscaler.rollout;

/** Requests, and those of them that were bad. */
public record Count(long all, long bad) {
  static final Count NONE = new Count(0, 0);

  Count plus(Count other) {
    return new Count(all + other.all, bad + other.bad);
  }

  /** 0 without requests. */
  double ratio() {
    return (double) bad / (double) Math.max(1, all);
  }
}
