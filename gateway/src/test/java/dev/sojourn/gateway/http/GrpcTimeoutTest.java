package dev.sojourn.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GrpcTimeoutTest {
  private final HttpHeaders headers = new DefaultHttpHeaders();

  @ParameterizedTest
  @CsvSource({"7n, 7e-9", "7u, 7e-6", "7m, 0.007", "7S, 7", "7M, 420", "99999999H, 359999996400"})
  void readsEachUnit(String text, double seconds) {
    assertThat(GrpcTimeout.read(headers.set("grpc-timeout", text)))
        .isCloseTo(seconds, withinPercentage(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "S", "5", "5s", "-5S", "+5S", "1.5S", "123456789S"})
  void leavesAMalformedOneToTheServer(String text) {
    assertThat(GrpcTimeout.read(headers.set("grpc-timeout", text))).isInfinite();
  }

  @ParameterizedTest
  @CsvSource({"-1, 1n", "2, 2000000u", "1000, 1000000m", "1e9, 16666666M", "1e15, 99999999H"})
  void writesAtMostEightDigits(double seconds, String text) {
    GrpcTimeout.write(headers, seconds);

    assertThat(headers.get("grpc-timeout")).isEqualTo(text);
  }
}
