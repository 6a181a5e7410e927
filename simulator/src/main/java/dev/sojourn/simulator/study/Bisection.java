package dev.sojourn.simulator.study;

import java.util.OptionalInt;
import java.util.function.IntPredicate;

/** Finds where a costly test begins to pass, in few tests if the guess is near. */
final class Bisection {
  private Bisection() {}

  /**
   * The least number from {@code least} to {@code most} that passes, if all above it do too. It
   * moves away from the guess in growing steps until the answer is bracketed, and tests no number
   * twice.
   */
  static OptionalInt firstPassing(int least, int most, int guess, IntPredicate passes) {
    int failing = least - 1;
    int passing = most + 1;
    int next = guess;
    for (int tests = 0; passing - failing > 1; tests++) {
      next = Math.max(failing + 1, Math.min(passing - 1, next));
      if (passes.test(next)) {
        passing = next;
      } else {
        failing = next;
      }
      int step = 1 << Math.max(0, tests - 1);
      if (failing < least) {
        next -= step;
      } else if (passing > most) {
        next += step;
      } else {
        next = (failing + passing) / 2;
      }
    }
    return passing > most ? OptionalInt.empty() : OptionalInt.of(passing);
  }
}
