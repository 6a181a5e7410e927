package dev.sojourn.mlmodels.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelFileTest {
  private static String fixture() throws IOException {
    return Files.readString(Path.of("src/test/resources/model-v1.json"));
  }

  @Test
  void versionOneKeepsItsMeaning() throws IOException {
    float[] features = new float[Features.COUNT];
    Arrays.fill(features, 0.5f);

    // Computed from the file's numbers by a separate program.
    assertThat(ModelFile.parse(fixture()).predict(features)[0]).isCloseTo(0.183960f, within(1e-5f));
  }

  @Test
  void aFileSurvivesARoundTrip() throws IOException {
    assertThat(ModelFile.format(ModelFile.parse(fixture()))).isEqualTo(fixture());
    assertThat(ModelFile.format(ModelFile.parse("\uFEFF" + fixture()))).isEqualTo(fixture());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"version\":1|\"version\":2|its version is 2",
        "\"version\":1,||version is missing",
        "(?s).*||under the key model.json",
        "(?s).{50}$||cut short",
        "nodeCpu|nodeGpu|other features",
        "\"biases\":\\[[^,]*|\"biases\":[7|checksum",
        "\"biases\":\\[[^,]*|\"biases\":[1e99|Infinity",
        "\"biases\":\\[[^,]*,|\"biases\":[|one weight for each",
        "\"low\":\\[[^,]*,|\"low\":[|do not lead from",
        "\"layers\":\\[|\"layers\":[null,|damaged",
        "\"checksum\":\"\\w+\",||damaged"
      })
  void aDamagedFileIsRefusedWithItsCause(String pattern, String replacement, String cause)
      throws IOException {
    String damaged = fixture().replaceFirst(pattern, replacement == null ? "" : replacement);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> ModelFile.parse(damaged))
        .withMessageContaining(cause);
  }

  @Test
  void aHugeFileIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ModelFile.parse(" ".repeat(ModelFile.MAX_LENGTH + 1)))
        .withMessageContaining("512 KiB");
  }
}
