package dev.sojourn.crds;

import com.cronutils.model.Cron;
import com.cronutils.model.CronType;
import com.cronutils.model.definition.CronDefinitionBuilder;
import com.cronutils.model.time.ExecutionTime;
import com.cronutils.parser.CronParser;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.util.Optional;

/** The instants that a cron line names in a time zone. */
public final class CronTimes {
  private static final CronParser PARSER =
      new CronParser(CronDefinitionBuilder.instanceDefinitionFor(CronType.UNIX));

  /** A line that names any date names one after this. */
  private static final LocalDateTime SOME_DAY = LocalDateTime.of(2024, 1, 1, 0, 0);

  private final Cron line;
  private final ExecutionTime times;
  private final ZoneId zone;

  CronTimes(Cron line, ZoneId zone) {
    this.line = line;
    this.times = ExecutionTime.forCron(line);
    this.zone = zone;
  }

  /** Throws an {@link IllegalArgumentException} whose message gives the user the cause. */
  static Cron line(String text) {
    Cron line;
    Optional<LocalDateTime> first;
    try {
      // The library reads SUN as 7, and would take SUN-THU for a range that runs backwards.
      line = PARSER.parse(text.replaceAll("(?i)sun-", "0-")).validate();
      first = next(ExecutionTime.forCron(line), SOME_DAY);
    } catch (RuntimeException e) {
      // The library has no exception of its own, and throws several kinds.
      String cause =
          String.valueOf(e.getMessage()).replace("Failed to parse cron expression. ", "");
      throw new IllegalArgumentException("'" + text + "' is not a cron line: " + cause, e);
    }
    if (first.isEmpty()) {
      throw new IllegalArgumentException("'" + text + "' names a date that never comes");
    }
    return line;
  }

  /** Throws an {@link IllegalArgumentException} whose message gives the user the cause. */
  static ZoneId zone(String name) {
    try {
      ZoneId zone = ZoneId.of(name);
      // Java also takes offsets such as GMT+2, whose sign is the reverse of IANA's Etc/GMT+2.
      if (ZoneId.getAvailableZoneIds().contains(name)) {
        return zone;
      }
    } catch (DateTimeException e) {
      throw unknownZone(name);
    }
    throw unknownZone(name);
  }

  private static IllegalArgumentException unknownZone(String name) {
    return new IllegalArgumentException(
        "'" + name + "' is not in the IANA time zone database, as Europe/Berlin and UTC are");
  }

  /**
   * The first one after {@code time}. A local time that the clocks skip counts as the moment of the
   * jump, and one that they repeat counts twice, so no window is lost to daylight saving.
   */
  public Optional<Instant> after(Instant time) {
    Instant from = time.truncatedTo(ChronoUnit.SECONDS);
    ZoneOffset offset = zone.getRules().getOffset(from);
    ZoneOffsetTransition change = zone.getRules().nextTransition(from);
    while (true) {
      LocalDateTime local = next(times, LocalDateTime.ofInstant(from, offset)).orElse(null);
      if (local == null) {
        return Optional.empty();
      }
      if (change == null || local.isBefore(change.getDateTimeBefore())) {
        return Optional.of(local.toInstant(offset));
      }
      if (local.isBefore(change.getDateTimeAfter())) {
        return Optional.of(change.getInstant());
      }
      from = change.getInstant().minusSeconds(1);
      offset = change.getOffsetAfter();
      change = zone.getRules().nextTransition(change.getInstant());
    }
  }

  /** The library is asked in UTC, where it has no change of the clocks to interpret. */
  private static Optional<LocalDateTime> next(ExecutionTime times, LocalDateTime after) {
    return times.nextExecution(after.atZone(ZoneOffset.UTC)).map(ZonedDateTime::toLocalDateTime);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof CronTimes that
        && line.asString().equals(that.line.asString())
        && zone.equals(that.zone);
  }

  @Override
  public int hashCode() {
    return 31 * line.asString().hashCode() + zone.hashCode();
  }
}
