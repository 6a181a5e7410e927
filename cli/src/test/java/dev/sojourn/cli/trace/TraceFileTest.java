package dev.sojourn.cli.trace;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.simulator.arrival.Trace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In these files a tilde stands for a line break. */
class TraceFileTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "seconds,rps~0,1.5~60,4~120,2",
        "0,1.5~60,4~120,2",
        "RPS,Seconds~2,120~1.5,0~4,60",
        "Traffic of May~Time (min);Requests/s~0;1,5~1;4~2;2",
        "timestamp,requests~1767225600,90~1767225660,240~1767225720,120",
        "time,requests_per_minute~1767225600000,90~1767225660000,240~1767225720000,120",
        "time,app,count~0,a,80~0,b,10~60,a,240~120,b,120",
        "Time,\"sum(rate(http_requests_total[1m]))\"~2026-01-01 00:00:00,1.5~2026-01-01 00:01:00,4~2026-01-01 00:02:00,2",
        "date,value~2026-01-01T01:00:00+01:00,1.5~2026-01-01T00:01:00Z,4~20260101T000200Z,2",
        "time,qps~23:57:00,1.5~23:58:00,4~23:59:00,2",
        "time,qps~3/31/2026 11:59 PM,1.5~4/1/2026 12:00 AM,4~4/1/2026 12:01 AM,2",
        "time,qps~31/03/26 23:59,1.5~01/04/26 00:00,4~01/04/26 00:01,2",
        "time;qps~01.02.2026 23:59;1,5~02.02.2026 00:00;4~02.02.2026 00:01;2",
        "time,qps~31/Mar/2026:23:59:00 +0000,1.5~1 April 2026 00:00,4~01-Apr-26 00:01,2",
        "time,qps~23:59,1.5~00:00,4~00:01,2",
        "[[1767225600,\"1.5\"],[1767225660,\"4\"],[1767225720,\"2\"]]",
        "{\"status\":\"success\",\"data\":{\"resultType\":\"matrix\",\"result\":[{\"metric\":{\"code\":\"200\"},\"values\":[[0,\"1.5\"],[60,\"3\"],[120,\"2\"]]},{\"metric\":{},\"values\":[[0,\"NaN\"],[60,\"1\"]]}]}}",
        "[{\"metric\":{\"__name__\":\"http_requests_total\"},\"values\":[[0,\"500\"],[60,\"590\"],[120,\"830\"],[180,\"120\"]]}]"
      })
  void everyFormOfARateSeriesGivesTheSameRates(String text) throws IOException {
    Trace trace = read(text);

    assertThat(trace.duration()).isEqualTo(180);
    assertThat(
            IntStream.range(0, 3).mapToDouble(i -> trace.meanRate(60 * i, 60 * i + 60)).toArray())
        .containsExactly(new double[] {1.5, 4, 2}, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0~0.25~2.5",
        "seconds,~0,~0.25,~2.5,",
        "timestamp~1767225602.5~1767225600~1767225600.25",
        "ts~1767225600000~1767225600250~1767225602500",
        "ts~1767225600000000~1767225600250000~1767225602500000",
        "ts~1767225600000000000~1767225600250000000~1767225602500000000",
        "time_ms~1000~1250~3500",
        "TIMESTAMP,ContextTokens,GeneratedTokens~2023-11-16 18:15:46.0000000,374,44~2023-11-16 18:15:46.2500000,396,109~2023-11-16 18:15:48.5000000,879,55",
        "path,status,start,end~/a,200,2026-01-01T00:00:00Z,2026-01-01T00:00:09Z~/b,200,2026-01-01T00:00:00.25Z,2026-01-01T00:00:09Z~/a,500,2026-01-01T00:00:02.5Z,2026-01-01T00:00:09Z"
      })
  void everyFormOfARequestLogGivesTheSameTimes(String text) throws IOException {
    assertThat(DoubleStream.generate(read(text).times(new SplittableRandom(1))).limit(4).toArray())
        .containsExactly(0, 0.25, 2.5, Double.POSITIVE_INFINITY);
  }

  @Test
  void samplesMissingFromARegularSeriesAreSilence() throws IOException {
    Trace trace =
        read(
            IntStream.range(0, 60)
                .filter(minute -> minute < 20 || minute >= 30)
                .mapToObj(minute -> 60 * minute + ",2")
                .collect(Collectors.joining("~")));

    assertThat(trace.meanRate(1200, 1800)).isZero();
    assertThat(trace.expectedTotal()).isEqualTo(50 * 60 * 2);
  }

  @Test
  void eachRateOfAHandWrittenScheduleHoldsUntilTheNext() throws IOException {
    assertThat(read("seconds,rps~0,1~10,5~20,2~300,1").meanRate(20, 300)).isEqualTo(2);
  }

  @Test
  void aColumnOfAnyNameCanBeChosenInAFileOfAnyEncoding() throws IOException {
    Path file =
        Files.writeString(folder.resolve("t.csv"), "t\teu\tus\r\n0\t1\t3\r\n5\t1\t3\r\n", UTF_16);

    assertThat(TraceFile.read(file, "US").expectedTotal()).isEqualTo(30);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "seconds,rps~0,1~60,-2| line 3: '-2' in column rps is negative",
        "seconds,rps~0,1~60,many| line 3: 'many' in column rps is not a number",
        "seconds,rps~0,1~0,2| line 3: '0' in column seconds has a rate already",
        "seconds,rps~0,0~60,0| every rate is 0",
        "seconds,rps~0,1| two times or more",
        "timestamp,requests~46095.41667,90~46095.41736,24| spreadsheet's day number",
        "seconds;requests~0;90~60;2.400| line 3: '2.400' in column requests could have a thousands",
        "date,time,rps~2026-03-14,10:00,1~2026-03-14,10:01,1| separate columns",
        "rps~1~2| rates but no times",
        "time,eu~0,1~60,2| --rate-column",
        "time,rps~01/02/2026 10:00,1~02/02/2026 10:01,2| could start with the day or the month",
        "time~2026-02-30T00:00:00Z| is not a date that exists",
        "time~1767225600~1767225600250| line 3: '1767225600250' in column time is in another unit",
        "{\"status\":\"error\",\"error\":\"parse error\"}| failed query: parse error",
        "{\"data\":{\"result\":[{\"value\":[1,\"2\"]}]}}| query_range",
        "{\"data\":{\"result\":[| is not valid JSON"
      })
  void aBadFileIsRefusedWithItsCause(String text, String cause) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  private Trace read(String text) throws IOException {
    return TraceFile.read(Files.writeString(folder.resolve("trace"), text.replace('~', '\n')));
  }
}
