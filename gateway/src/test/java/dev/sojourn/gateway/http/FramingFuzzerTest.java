package dev.sojourn.gateway.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the fuzzer's seeds, and each input that has ever failed it. */
class FramingFuzzerTest {
  private static final Path CORPUS = Path.of("src/test/fuzz/framing");

  static List<Path> corpus() throws IOException {
    try (Stream<Path> files = Files.list(CORPUS)) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("corpus")
  void holdsForEachSizeOfReadWhetherOrNotThePodCloses(Path file) throws IOException {
    byte[] input = Files.readAllBytes(file);
    for (int choice : new int[] {input[0], 0, 1, 2, 3, 6, 7, 126, 127}) {
      input[0] = (byte) choice;
      assertThatCode(() -> FramingFuzzer.run(input)).doesNotThrowAnyException();
    }
  }

  @Test
  void carriesRequestsToThePodAndItsAnswersBack() {
    String requests = "GET / HTTP/1.1\r\nHost: x\r\n\r\n".repeat(2);
    String answer = "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok";
    byte[] input = ("\2" + requests + FramingFuzzer.DIVIDER + answer).getBytes(ISO_8859_1);

    assertThat(FramingFuzzer.run(input)).isEqualTo(answer + answer);
  }
}
