package dev.sojourn.queueing.spillover;

/** The loads of a slot between two ends, which are left out. */
public record LoadRange(double from, double to) {
  public boolean contains(double load) {
    return load > from && load < to;
  }
}
