package dev.sojourn.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormatTest {
  @ParameterizedTest
  @CsvSource({"0,0", "0.012345,0.0123", "120,120", "1234.6,1235", "0.00001,1e-05", "NaN,-"})
  void numbersKeepThreeDigits(double value, String text) {
    assertThat(Format.number(value)).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource({"0.1234,12.3%", "0.9999,99.99%", "1,100%"})
  void onlyTheWholeIsAHundredPercent(double ratio, String text) {
    assertThat(Format.percent(ratio)).isEqualTo(text);
  }

  @Test
  void tablesAlignAndDropControlCharacters() {
    assertThat(new TextTable("NAME", "N").row("a\033b", 1.0 / 3).row("longer", 2))
        .hasToString("NAME     N\na b      0.333\nlonger   2\n");
  }
}
