package dev.sojourn.operator.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class AdvicePacerTest {
  @Test
  void aDearTurnLengthensTheNextPauseOnly() {
    var used = new AtomicLong();
    var pacer = new AdvicePacer(used::get);
    assertThat(pacer.nextPause()).hasSeconds(10);

    used.addAndGet(Duration.ofSeconds(2).toNanos());
    assertThat(pacer.nextPause()).hasSeconds(100);

    used.addAndGet(Duration.ofMillis(100).toNanos());
    assertThat(pacer.nextPause()).hasSeconds(10);
  }
}
