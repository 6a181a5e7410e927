package dev.sojourn.autoscaler.rollout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.autoscaler.rollout.SequentialTest.Table;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SequentialTestTest {
  private static Table table(long suspect, long suspectBad, long control, long controlBad) {
    return new Table(new Count(suspect, suspectBad), new Count(control, controlBad));
  }

  private static long bad(int requests, double ratio, SplittableRandom random) {
    return random.doubles(requests).filter(draw -> draw < ratio).count();
  }

  @Test
  void threeErrorsThatFallOnOneRequestInTwentyAreProof() {
    SequentialTest test = SequentialTest.EMPTY;
    for (int i = 0; i < 3; i++) {
      test = test.plus("default", table(1, 1, 19, 0));
    }

    double expected = (Math.pow(2 / 1.05, 3) + Math.pow(5 / 1.2, 3) + Math.pow(100 / 5.95, 3)) / 3;
    assertThat(test.evidence()).isCloseTo(expected, within(1e-6));
  }

  @Test
  void oneBadMomentOfAPodIsNoProof() {
    assertThat(SequentialTest.EMPTY.plus("default", table(50, 50, 950, 0)).evidence())
        .isCloseTo(20, within(1e-9));
  }

  @Test
  void aClassThatAlwaysFailsCountsAgainstNeitherHoweverItIsShared() {
    SequentialTest test = SequentialTest.EMPTY;
    for (int i = 0; i < 100; i++) {
      test = test.plus("broken", table(9, 9, 1, 1)).plus("default", table(1, 0, 99, 0));
    }

    assertThat(test.evidence()).isEqualTo(1);
  }

  /** Ville's inequality allows one in twenty to reach 20. */
  @Test
  void equalTemplatesSeldomSeemToDifferWhileTheErrorRateAndTheShareChange() {
    var random = new SplittableRandom(1);
    int alarms = 0;
    for (int run = 0; run < 400; run++) {
      SequentialTest test = SequentialTest.EMPTY;
      for (int second = 0; second < 200 && test.evidence() < 20; second++) {
        double ratio = second / 20 % 2 == 0 ? 0.01 : 0.4;
        int suspect = ratio > 0.1 ? 10 : 1;
        test =
            test.plus(
                "default", table(suspect, bad(suspect, ratio, random), 10, bad(10, ratio, random)));
      }
      alarms += test.evidence() >= 20 ? 1 : 0;
    }

    assertThat(alarms).isBetween(1, 20);
  }
}
