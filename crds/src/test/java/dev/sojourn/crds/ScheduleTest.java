package dev.sojourn.crds;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScheduleTest {
  /** In 2026 Berlin's clocks go forward on 29 March and back on 25 October, both at 01:00 UTC. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          45 8 * * 1-5     | 2026-03-26T12:00 | 2026-03-27T07:45 2026-03-30T06:45
          45 8 * * mon-FRI | 2026-10-23T06:44 | 2026-10-23T06:45 2026-10-26T07:45
          30 2 * * *       | 2026-03-28T00:00 | 2026-03-28T01:30 2026-03-29T01:00 2026-03-30T00:30
          30 2 * * *       | 2026-10-24T12:00 | 2026-10-25T00:30 2026-10-25T01:30 2026-10-26T01:30
          0 * * * *        | 2026-03-28T23:30 | 2026-03-29T00:00 2026-03-29T01:00 2026-03-29T02:00
          0 * * * *        | 2026-10-24T23:30 | 2026-10-25T00:00 2026-10-25T01:00 2026-10-25T02:00
          */20 1,13 * * *  | 2026-01-05T00:10 | 2026-01-05T00:20 2026-01-05T00:40 2026-01-05T12:00
          0 1 * * 0        | 2026-01-01T00:00 | 2026-01-04T00:00 2026-01-11T00:00
          0 1 * * 6-7      | 2026-01-01T00:00 | 2026-01-03T00:00 2026-01-04T00:00 2026-01-10T00:00
          0 1 * * 0-1      | 2026-01-01T00:00 | 2026-01-04T00:00 2026-01-05T00:00 2026-01-11T00:00
          0 1 * * SUN-MON  | 2026-01-01T00:00 | 2026-01-04T00:00 2026-01-05T00:00 2026-01-11T00:00
          0 1 * * SAT,SUN  | 2026-01-01T00:00 | 2026-01-03T00:00 2026-01-04T00:00 2026-01-10T00:00
          0 1 * * */3      | 2026-01-01T00:00 | 2026-01-03T00:00 2026-01-04T00:00 2026-01-07T00:00
          0 1 13 * 5       | 2026-01-03T00:00 | 2026-01-09T00:00 2026-01-13T00:00 2026-01-16T00:00
          0 1 31 * *       | 2026-01-01T00:00 | 2026-01-31T00:00 2026-03-30T23:00
          0 1 29 feb *     | 2026-01-01T00:00 | 2028-02-29T00:00 2032-02-29T00:00
          """)
  void opensAtTheLocalTimeThroughChangesOfTheClocks(String cron, String from, String expected) {
    CronTimes times = new Schedule(cron, "Europe/Berlin", "1h", 1).openings();
    List<Instant> openings = Stream.of(expected.split(" ")).map(ScheduleTest::utc).toList();

    assertThat(
            Stream.iterate(utc(from), time -> times.after(time).orElseThrow())
                .skip(1)
                .limit(openings.size()))
        .containsExactlyElementsOf(openings);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          61 8 * * *     | UTC          | [0].cron     | 61 not in range [0, 59]
          0 24 * * *     | UTC          | [0].cron     | 24 not in range [0, 23]
          0 17-9 * * *   | UTC          | [0].cron     | Invalid range
          */0 * * * *    | UTC          | [0].cron     | Period 0
          0 8 * * MONDAY | UTC          | [0].cron     | is not a cron line
          0 8 30 2 *     | UTC          | [0].cron     | names a date that never comes
          @daily         | UTC          | [0].cron     | must be five fields
          0 8 * * *      | Europe/Bonn  | [0].timeZone | is not in the IANA time zone database
          0 8 * * *      | GMT+2        | [0].timeZone | is not in the IANA time zone database
          """)
  void aFaultIsNamedWithItsCause(String cron, String zone, String field, String cause) {
    assertThat(SpecCheck.problems(List.of(new Schedule(cron, zone, "1h", 1))))
        .singleElement()
        .asString()
        .startsWith("spec.scaling.schedules" + field)
        .contains(cause);
  }

  @Test
  void theSameLineInTheSameZoneIsEqual() {
    CronTimes times = new Schedule("0 8 * * *", "UTC", "1h", 1).openings();

    assertThat(times)
        .isEqualTo(new Schedule("0 8 * * *", "UTC", "2h", 2).openings())
        .isNotEqualTo(new Schedule("0 9 * * *", "UTC", "1h", 1).openings())
        .isNotEqualTo(new Schedule("0 8 * * *", "Asia/Tokyo", "1h", 1).openings());
  }

  private static Instant utc(String time) {
    return Instant.parse(time + ":00Z");
  }
}
