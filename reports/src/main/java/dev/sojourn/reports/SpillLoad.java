package dev.sojourn.reports;

import org.jspecify.annotations.Nullable;

/**
 * Answers of an interval by whether they came from the request's own zone. A batch counts once.
 *
 * @param zones those with a serving pod at the interval's end, and {@code slots} in all of them
 * @param localSeconds the time for which the local ones held their slots
 * @param advice what is in force; null before the first
 */
public record SpillLoad(
    int zones,
    long slots,
    long local,
    double localSeconds,
    long spilled,
    double spilledSeconds,
    @Nullable SpillAdvice advice) {

  SpillLoad merge(SpillLoad other) {
    return new SpillLoad(
        Math.max(zones, other.zones),
        Math.max(slots, other.slots),
        local + other.local,
        localSeconds + other.localSeconds,
        spilled + other.spilled,
        spilledSeconds + other.spilledSeconds,
        other.advice == null ? advice : other.advice);
  }
}
