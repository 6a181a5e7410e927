package dev.sojourn.queueing.internal;

/** Argument checks whose messages name the quantity in the user's words. All refuse NaN. */
public final class Require {
  private Require() {}

  public static double positive(String name, double value) {
    check(value > 0 && Double.isFinite(value), name, "above 0", value);
    return value;
  }

  public static double nonNegative(String name, double value) {
    check(value >= 0 && Double.isFinite(value), name, "0 or more", value);
    return value;
  }

  public static double probability(String name, double value) {
    check(value >= 0 && value <= 1, name, "from 0 to 1", value);
    return value;
  }

  public static int within(String name, int value, int least, int most) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          name + " must be from " + least + " to " + most + ", not " + value);
    }
    return value;
  }

  public static void that(boolean holds, String complaint) {
    if (!holds) {
      throw new IllegalArgumentException(complaint);
    }
  }

  private static void check(boolean holds, String name, String rule, double value) {
    if (!holds) {
      throw new IllegalArgumentException(name + " must be " + rule + ", not " + value);
    }
  }
}
