package dev.sojourn.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BudgetTest {
  @Test
  void eachGreedyShareLeavesSomethingForTheNext() {
    var budget = new Budget(1000);

    assertThat(fill(budget.newShare())).isEqualTo(500);
    Budget.Share second = budget.newShare();
    assertThat(fill(second)).isEqualTo(250);
    second.giveBack(250);
    assertThat(fill(budget.newShare())).isEqualTo(250);
  }

  private static int fill(Budget.Share share) {
    int taken = 0;
    for (; share.allows(1); taken++) {
      share.take(1);
    }
    return taken;
  }
}
