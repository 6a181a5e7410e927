package dev.sojourn.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;

/** A recurring window of time in which a function has a higher minimum of pods. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Schedule(
    @Required
        @Size(max = Rules.MAX_CRON_LENGTH)
        @ValidationRule(value = Rules.CRON, message = Rules.CRON_MESSAGE)
        @JsonPropertyDescription(
            "When the window opens: minute, hour, day of the month, month and day of the week, as in a crontab.")
        String cron,
    @Default("UTC")
        @Size(max = Rules.MAX_TIME_ZONE_LENGTH)
        @ValidationRule(value = Rules.TIME_ZONE, message = Rules.TIME_ZONE_MESSAGE)
        @JsonPropertyDescription(
            "The IANA time zone of the cron line. A time that daylight saving skips opens when the clocks jump, and one that it repeats opens twice.")
        String timeZone,
    @Required
        @Size(max = Durations.MAX_LENGTH)
        @ValidationRule(value = Rules.WINDOW, message = Rules.WINDOW_MESSAGE)
        @JsonPropertyDescription("How long the window stays open, in elapsed time.")
        String duration,
    @Required
        @Min(1)
        @Max(Rules.MAX_REPLICAS)
        @JsonPropertyDescription(
            "The fewest pods in the window. They are ordered one pod start before it opens. maxReplicas still bounds them.")
        Integer minReplicas) {

  public Schedule {
    timeZone = timeZone == null ? "UTC" : timeZone;
  }

  /**
   * The times at which the window opens.
   *
   * @throws IllegalArgumentException if {@link SpecCheck} finds fault with the line or the zone
   */
  public CronTimes openings() {
    return new CronTimes(CronTimes.line(cron), CronTimes.zone(timeZone));
  }
}
