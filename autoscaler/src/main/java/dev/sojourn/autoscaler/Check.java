package dev.sojourn.autoscaler;

/** Refuses a bad setting or stored value with a message that names it. */
public final class Check {
  private Check() {}

  static void that(boolean holds, String name, String rule, Object value) {
    if (!holds) {
      throw new IllegalArgumentException(name + " must be " + rule + ", not " + value);
    }
  }

  static void positive(String name, double value) {
    that(value > 0 && Double.isFinite(value), name, "above 0", value);
  }

  public static void atLeast(int least, String name, double value) {
    that(value >= least && Double.isFinite(value), name, least + " or more", value);
  }
}
