package dev.sojourn.autoscaler;

/** Quantities as a reason shows them. {@code String.format} would cost more than the decision. */
public final class Words {
  private Words() {}

  public static String pods(int count) {
    return count(count, "pod");
  }

  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  public static String number(double value) {
    double scale = value >= 100 ? 1 : value >= 1 ? 10 : 100;
    double rounded = Math.rint(value * scale) / scale;
    return rounded == Math.rint(rounded) ? Long.toString((long) rounded) : Double.toString(rounded);
  }

  public static String percent(double share) {
    return number(100 * share) + "%";
  }

  public static String duration(double seconds) {
    if (seconds < 1) {
      return number(seconds < 0.01 ? seconds * 1000 : Math.rint(seconds * 1000)) + " ms";
    }
    return seconds < 120 ? number(seconds) + " s" : number(seconds / 60) + " min";
  }

  public static String rate(double perSecond) {
    String number = number(perSecond);
    return number + (number.equals("1") ? " request/s" : " requests/s");
  }
}
