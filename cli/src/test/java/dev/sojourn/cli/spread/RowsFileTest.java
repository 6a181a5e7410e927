package dev.sojourn.cli.spread;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.sojourn.cli.Invocation;
import dev.sojourn.mlmodels.usage.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowsFileTest {
  private static final String VERSION_ONE =
      """
      version,workload,speed,cpuLimit,cores,node.cpuTime,node.diskReads,profile.cpuTime
      1,hash,0.55,0,2,0.75,,0.98
      """;

  @TempDir private Path folder;

  @Test
  void versionOneIsReadAndAnEmptyCellIsAbsent() throws IOException {
    Row row = RowsFile.read(file(VERSION_ONE)).get(0);

    assertThat(row.speed()).isEqualTo(0.55);
    assertThat(row.node().cores()).isEqualTo(2);
    assertThat(row.node().usage().byKey()).containsOnly(entry("cpuTime", 0.75));
    assertThat(row.profile().byKey()).containsOnly(entry("cpuTime", 0.98));
  }

  @Test
  void aSpreadsheetsCopyGivesTheSameRows() throws IOException {
    String saved =
        "My rows\r\n" + VERSION_ONE.replace(',', ';').replace("0.", "0,").replace("speed", "Speed");

    assertThat(RowsFile.read(Files.writeString(folder.resolve("saved.csv"), saved, UTF_16)))
        .isEqualTo(RowsFile.read(file(VERSION_ONE)));
  }

  @Test
  void theThesisColumnsAreConvertedToRatesForEachCore() throws IOException {
    Row row =
        RowsFile.read(
                file(
                    "workload,cpu_idle_pre,cpu_io_wait_pre,dswrites_pre,dswrites_profile,tp_norm\na,500,100,1000,1000,0.8"))
            .get(0);

    assertThat(row.node().usage().byKey())
        .contains(entry("cpuTime", 0.4), entry("diskWrites", 100.0));
    assertThat(row.profile().byKey()).containsOnly(entry("diskWrites", 200.0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "speed|pace|needs a column named speed or tp_norm",
        "node.cpuTime|cpu|needs a column named node.cpuTime",
        "0.75|-0.75|line 2: '-0.75' in column node.cpuTime is negative",
        "0.55|55|line 2: speed must be a ratio from 0 to 10",
        "1,hash|2,hash|version 2 need a newer Sojourn",
        "hash|hash|20 to 20000 rows, but there are 1"
      })
  void trainNamesWhatIsWrong(String from, String to, String cause) throws IOException {
    assertThat(Invocation.of("train", file(VERSION_ONE.replace(from, to)).toString()).refusal())
        .contains(cause);
  }

  @Test
  void theShippedRowsCoverEnoughWorkloads() {
    List<Row> rows = RowsFile.shipped();

    assertThat(rows).hasSizeGreaterThanOrEqualTo(600);
    assertThat(rows.stream().map(Row::workload).distinct()).hasSizeGreaterThanOrEqualTo(12);
    assertThat(Invocation.of("model", "features").out())
        .startsWith("workload,speed,nodeCpu,")
        .hasLineCount(rows.size() + 1);
  }

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("rows.csv"), text);
  }
}
