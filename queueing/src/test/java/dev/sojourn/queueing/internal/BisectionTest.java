package dev.sojourn.queueing.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BisectionTest {
  @Test
  void anyGuessLeadsToTheSameAnswer() {
    for (int answer = 3; answer <= 20; answer++) {
      int least = answer;
      for (int guess = 3; guess <= 20; guess++) {
        assertThat(Bisection.leastIntegerNear(guess, 3, 20, value -> value >= least))
            .isEqualTo(least);
      }
    }
  }
}
