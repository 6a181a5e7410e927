package dev.sojourn.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.codec.http.DefaultHttpHeaders;
import org.junit.jupiter.api.Test;

class KeepAliveTest {
  private final KeepAlive keepAlive = new KeepAlive();

  private void assertSafeUpTo(double seconds) {
    assertThat(keepAlive.isSafe(seconds - 0.01, 100)).isTrue();
    assertThat(keepAlive.isSafe(seconds, 100)).isFalse();
  }

  @Test
  void trustsHalfOfWhatItHasSeen() {
    assertSafeUpTo(0.75);
    keepAlive.stillOpenAfter(20);
    assertSafeUpTo(10);
    keepAlive.closedAfter(5, 50);
    assertSafeUpTo(2.5);
  }

  @Test
  void goesByAStatedTimeoutUnlessTheServerClosesSooner() {
    keepAlive.read(new DefaultHttpHeaders().add("Keep-Alive", "max=100, timeout=5"));
    keepAlive.stillOpenAfter(6);
    keepAlive.closedAfter(6, 50);
    assertSafeUpTo(2.5);
    keepAlive.closedAfter(2, 60);
    assertSafeUpTo(1);
  }

  @Test
  void trustsNothingForAWhileAfterAnEarlyClose() {
    keepAlive.closedAfter(0.01, 50);

    assertThat(keepAlive.isSafe(0, 54)).isFalse();
    assertSafeUpTo(0.75);
  }
}
