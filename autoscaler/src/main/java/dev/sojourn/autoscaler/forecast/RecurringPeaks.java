package dev.sojourn.autoscaler.forecast;

import dev.sojourn.reports.RequestRecord;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * What {@link Seasonality} has learned, and its stored form: a line with the version and the unit,
 * then a line for each peak with the components of {@link Peak} in their order.
 */
public final class RecurringPeaks {
  /** The characters of the stored form, at most. The periods' limits keep it below this. */
  private static final int MAX_LENGTH = 5000;

  private static final String VERSION = "v1";
  private static final int FIELDS = 8;
  private static final MathContext DIGITS = new MathContext(3);
  private static final double MOST = 1e12;

  public static final RecurringPeaks NONE =
      new RecurringPeaks(RequestRecord.DEFAULT_CLASS, List.of());

  private final String unit;
  private final List<Peak> peaks;

  /** Kept, as a host asks for it with every decision. */
  private final String text;

  RecurringPeaks(String unit, List<Peak> peaks) {
    this.unit = unit;
    this.peaks = List.copyOf(peaks);
    this.text =
        peaks.stream()
            .map(peak -> "\n" + format(peak))
            .collect(Collectors.joining("", VERSION + " " + unit, ""));
  }

  /** The request class in which the peaks' heights are counted. */
  public String unit() {
    return unit;
  }

  public List<Peak> peaks() {
    return peaks;
  }

  /** The stored form. */
  public String text() {
    return text;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof RecurringPeaks that && text.equals(that.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  private static String format(Peak peak) {
    return String.join(
        " ",
        peak.period().word(),
        Long.toString(Math.round(peak.due())),
        Long.toString(Math.round(peak.jitter())),
        BigDecimal.valueOf(peak.excess()).round(DIGITS).toString(),
        Long.toString(Math.round(peak.seconds())),
        Double.toString(Math.rint(100 * peak.evidence()) / 100),
        Integer.toString(peak.came()),
        Integer.toString(peak.tried()));
  }

  /**
   * Reads the stored form.
   *
   * @throws IllegalArgumentException with the cause, if it is damaged or of an unknown version
   */
  public static RecurringPeaks parse(String text) {
    require(text.length() <= MAX_LENGTH, "it has more than " + MAX_LENGTH + " characters");
    List<String> lines = text.lines().toList();
    String[] head = (lines.isEmpty() ? "" : lines.get(0)).split(" ", -1);
    require(head[0].equals(VERSION), "its version is '" + head[0] + "', not " + VERSION);
    require(head.length == 2, "its first line names no request class");
    List<Peak> peaks = new ArrayList<>();
    for (int i = 1; i < lines.size(); i++) {
      try {
        peaks.add(peak(lines.get(i).split(" ", -1)));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException("line " + (i + 1) + ": " + e.getMessage(), e);
      }
    }
    for (Period period : Period.values()) {
      require(
          peaks.stream().filter(peak -> peak.period() == period).count() <= period.limit,
          "it has more than " + period.limit + " peaks each " + period.word());
    }
    return new RecurringPeaks(head[1], peaks);
  }

  private static Peak peak(String[] fields) {
    require(fields.length == FIELDS, "it has " + fields.length + " fields, not " + FIELDS);
    Period period = Period.valueOf(fields[0].toUpperCase(Locale.ROOT));
    return new Peak(
        period,
        number(fields[1], MOST),
        number(fields[2], period.tolerance),
        number(fields[3], MOST),
        number(fields[4], RiseDetector.OPENING),
        number(fields[5], Peak.MOST_EVIDENCE),
        (int) number(fields[6], Integer.MAX_VALUE / 2.0),
        (int) number(fields[7], Integer.MAX_VALUE / 2.0));
  }

  private static double number(String field, double most) {
    double value = Double.parseDouble(field);
    require(value >= 0 && value <= most, field + " is not from 0 to " + (long) most);
    return value;
  }

  private static void require(boolean holds, String fault) {
    if (!holds) {
      throw new IllegalArgumentException(fault);
    }
  }
}
