package dev.sojourn.mlmodels.usage;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** An immutable value for each statistic. One that is not known is absent (NaN), never zero. */
@SuppressWarnings("EnumOrdinal") // The index never leaves this class, and a map is too slow here.
public final class Usage {
  private static final Statistic[] STATISTICS = Statistic.values();
  private static final MathContext STORED_DIGITS = new MathContext(4);

  public static final Usage UNKNOWN = of(statistic -> Double.NaN);

  private final double[] values;

  private Usage(double[] values) {
    this.values = values;
  }

  public static Usage of(ToDoubleFunction<Statistic> value) {
    double[] values = new double[STATISTICS.length];
    for (Statistic statistic : STATISTICS) {
      values[statistic.ordinal()] = value.applyAsDouble(statistic);
    }
    return new Usage(values);
  }

  /** Skips unknown keys, so that a newer agent can report to an older extender. */
  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public static Usage fromKeys(Map<String, @Nullable Double> values) {
    return of(
        statistic -> {
          Double value = values.get(statistic.key());
          if (value != null && !(value >= 0 && Double.isFinite(value))) {
            throw new IllegalArgumentException(
                statistic.key() + " must be a finite number that is not negative, but is " + value);
          }
          return value == null ? Double.NaN : value;
        });
  }

  /** The mean of each statistic over the usages that have it. */
  public static Usage mean(List<Usage> usages) {
    return of(
        statistic ->
            usages.stream()
                .filter(usage -> usage.has(statistic))
                .mapToDouble(usage -> usage.get(statistic))
                .average()
                .orElse(Double.NaN));
  }

  /** The statistics that are present, to four significant digits. */
  @JsonValue
  public Map<String, Double> byKey() {
    Map<String, Double> present = new LinkedHashMap<>();
    for (Statistic statistic : STATISTICS) {
      if (has(statistic)) {
        present.put(statistic.key(), new BigDecimal(get(statistic), STORED_DIGITS).doubleValue());
      }
    }
    return present;
  }

  public double get(Statistic statistic) {
    return values[statistic.ordinal()];
  }

  public boolean has(Statistic statistic) {
    return !Double.isNaN(get(statistic));
  }

  public double getOr(Statistic statistic, double fallback) {
    return has(statistic) ? get(statistic) : fallback;
  }

  public Usage with(Statistic statistic, double value) {
    double[] changed = values.clone();
    changed[statistic.ordinal()] = value;
    return new Usage(changed);
  }

  /** This, with what it lacks taken from the other. */
  public Usage orElse(Usage other) {
    return of(statistic -> getOr(statistic, other.get(statistic)));
  }

  /** What is absent here stays absent, and what the other lacks adds nothing. */
  public Usage plus(Usage other) {
    return of(statistic -> get(statistic) + other.getOr(statistic, 0));
  }

  /** As {@link #plus}, and never below zero. */
  public Usage minus(Usage other) {
    return of(statistic -> Math.max(0, get(statistic) - other.getOr(statistic, 0)));
  }

  /** Rates from two readings of running totals. A total that was reset gives an absent rate. */
  public Usage since(Usage earlier, double seconds) {
    return of(
        statistic -> {
          if (!statistic.accumulates()) {
            return get(statistic);
          }
          double growth = get(statistic) - earlier.get(statistic);
          return growth >= 0 ? growth / seconds : Double.NaN;
        });
  }

  /** Normalised by the size of a node. */
  public Usage perCore(double cores) {
    return of(statistic -> statistic.growsWithSize() ? get(statistic) / cores : get(statistic));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Usage usage && Arrays.equals(values, usage.values);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    return byKey().toString();
  }
}
