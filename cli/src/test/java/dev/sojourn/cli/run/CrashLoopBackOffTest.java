package dev.sojourn.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class CrashLoopBackOffTest {
  @Test
  void doublesUpToFiveMinutesAndStartsOverAfterTenOfRunning() {
    var backOff = new CrashLoopBackOff();

    assertThat(DoubleStream.of(1, 1, 1, 1, 1, 1, 1, 599, 600, 1).map(backOff::delayAfter).toArray())
        .containsExactly(0, 10, 20, 40, 80, 160, 300, 300, 0, 10);
  }
}
