package dev.sojourn.cli.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "seconds,mean_rate\n0,1.5\n60,1200.25\n",
        "\uFEFFseconds,mean_rate\r\n0,1.5\r\n60,1200.25",
        "seconds,mean_rate\r0,1.5\r60,1200.25\r",
        "sep=;\nseconds;mean_rate\n0;1,5\n60;1.200,25\n;\n;\n",
        "Seconds \tMean Rate (1/s)\n0\t1,5\n60\t1 200,25\n",
        "Traffic in March\n\nseconds,mean_rate,\n0, 1.5,\n\n  \n60,\"1,200.25\",\nTotal,1201.75\n",
        "Exported,2024-03-01\nRows,2\n\nseconds,mean_rate\n0,1.5\n60,1200.25\n",
        "# a comment\nmean_rate,note,seconds\n1.5e0,a,0\n1200.25,\"b;c\",60.0\n",
        "seconds,mean_rate\ns,1/s\n0,1.5\n60,1200.25\n",
        "```csv\nseconds,mean_rate\n0,\uFF11.\uFF15\n60,1200.25\n```\n"
      })
  void readsTheSameNumbersHoweverTheFileWasSaved(String text) throws IOException {
    Table table = read(text, UTF_8);

    assertThat(table.seconds(table.column("seconds"))).containsExactly(0, 60);
    assertThat(table.numbers(table.column("mean_rate"))).containsExactly(1.5, 1200.25);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "X-UTF-32LE-BOM", "windows-1252"})
  void decodesOtherEncodings(String charset) throws IOException {
    Table table = read("name,rate\ncafé,2.5\n", Charset.forName(charset));

    assertThat(table.text(0, 0)).isEqualTo("café");
    assertThat(table.numbers(1)).containsExactly(2.5);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.0125\n2\n",
        "seconds\n0,0125\n2\n",
        "Samples 2024\n\nlatency_ms\n12.5\n2000\n",
        "Latency (µs)\n12500\n2000000\n",
        "latency\nms\n12,5\n2000\n",
        "12.5ms\n2 s\n"
      })
  void readsOneColumnOfTimesInItsUnit(String text) throws IOException {
    assertThat(read(text, UTF_8).seconds(0))
        .containsExactly(new double[] {0.0125, 2}, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"n/a", "NaN", "Infinity", "#DIV/0!", "about 3", "1e999", "0x10", "5d"})
  void namesTheLineAndValueOfABadNumber(String value) {
    assertThatThrownBy(() -> read("rate\n" + value + "\n2\n3\n", UTF_8).numbers(0))
        .isInstanceOf(BadInputException.class)
        .hasMessageEndingWith("line 2: '" + value + "' in column rate is not a number");
  }

  @ParameterizedTest
  @CsvSource({
    "durationMs, 1e-3",
    "durationInMs, 1e-3",
    "LATENCYMS, 1e-3",
    "latency-ms, 1e-3",
    "Latency (msec), 1e-3",
    "time/mS, 1e-3",
    "elapsedMillis, 1e-3",
    "p99ms, 1e-3",
    "Latency (MilliSeconds), 1e-3",
    "duration_milli_sec, 1e-3",
    "cpuTimeMicroSeconds, 1e-6",
    "wallMicros, 1e-6",
    "cpu.usec, 1e-6",
    "t_nanoseconds, 1e-9",
    "wait [min], 60",
    "uptimeHours, 3600",
    "latency_min, 1",
    "items, 1",
    "status, 1",
    "timeSeconds, 1"
  })
  void findsTheUnitHoweverTheNameIsSpelt(String name, double seconds) throws IOException {
    assertThat(read(name + "\n1\n", UTF_8).seconds(0)).containsExactly(seconds);
  }

  @Test
  void doesNotTakeTheThousandsOfOneColumnForDecimals() {
    assertThatThrownBy(() -> read("latency_ms\n950\n1,234\n1,100\n", UTF_8).seconds(0))
        .hasMessageContaining(
            "line 3: '1,234' in column latency_ms could have a decimal or a thousands");
  }

  @Test
  void doesNotGuessWhatALoneCommaMeans() {
    assertThatThrownBy(() -> read("a\tb\n1\t1,234\n", UTF_8).numbers(1))
        .hasMessageContaining(
            "line 2: '1,234' in column b could have a decimal or a thousands comma");
  }

  @Test
  void refusesUnquotedDecimalCommasBetweenCommas() {
    assertThatThrownBy(() -> read("a,b\n0,1,5\n1,2,5\n", UTF_8))
        .hasMessageContaining("line 2: 3 values for 2 columns");
  }

  @Test
  void anOpenQuoteDoesNotSwallowRows() {
    assertThatThrownBy(() -> read("a,note\n1,x\n2,\"y\n3,z\n", UTF_8))
        .hasMessageEndingWith("line 3: a quote opens here and never closes");
  }

  @Test
  void saysWhichColumnsThereAre() {
    assertThatThrownBy(() -> read("a,b\n1,2\n", UTF_8).column("rate", "rps"))
        .hasMessageEndingWith("needs a column named rate or rps; it has a, b");
  }

  @Test
  void refusesWhatIsNoTable() throws IOException {
    assertThatThrownBy(() -> read(" \n", UTF_8)).hasMessageEndingWith("is empty");
    assertThatThrownBy(() -> read("a,b\n", UTF_8)).hasMessageEndingWith("has no rows of numbers");
    assertThatThrownBy(() -> read("PK\3\4...", UTF_8)).hasMessageContaining("as CSV");
    assertThatThrownBy(() -> Table.read(folder.resolve("x"))).hasMessageEndingWith("no such file");
    try (RandomAccessFile huge = new RandomAccessFile(folder.resolve("huge").toFile(), "rw")) {
      huge.setLength(33 << 20);
    }
    assertThatThrownBy(() -> Table.read(folder.resolve("huge"))).hasMessageEndingWith("32 MiB");
  }

  private Table read(String text, Charset charset) throws IOException {
    return Table.read(Files.writeString(folder.resolve("table.csv"), text, charset));
  }
}
