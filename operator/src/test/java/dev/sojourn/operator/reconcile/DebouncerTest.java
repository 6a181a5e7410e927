package dev.sojourn.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class DebouncerTest {
  private final Queue<Runnable> delayed = new ArrayDeque<>();
  private int runs;

  private void passTime() {
    while (!delayed.isEmpty()) {
      delayed.remove().run();
    }
  }

  @Test
  void manyRequestsCostOneRun() {
    var debouncer = new Debouncer(delayed::add, () -> ++runs > 0);
    debouncer.request();
    debouncer.request();
    passTime();

    assertThat(runs).isEqualTo(1);
  }

  @Test
  void runsUntilItSucceeds() {
    new Debouncer(
            delayed::add,
            () -> {
              if (++runs == 1) {
                throw new IllegalStateException("the first run fails outright");
              }
              return runs == 3;
            })
        .request();
    passTime();

    assertThat(runs).isEqualTo(3);
  }

  @Test
  void aRequestDuringARunWaitsForItsEnd() {
    var self = new AtomicReference<Debouncer>();
    List<Integer> waitingMeanwhile = new ArrayList<>();
    self.set(
        new Debouncer(
            delayed::add,
            () -> {
              if (++runs == 1) {
                self.get().request();
              }
              return waitingMeanwhile.add(delayed.size());
            }));
    self.get().request();
    passTime();

    assertThat(waitingMeanwhile).containsExactly(0, 0);
  }
}
