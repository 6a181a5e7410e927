package dev.sojourn.autoscaler.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.autoscaler.Profile;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.autoscaler.learn.Learning;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.PodHealth;
import dev.sojourn.reports.PodHealth.Fault;
import dev.sojourn.reports.PodLoad;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReplacementTimerTest {
  private final ReplacementTimer timer = new ReplacementTimer();
  private final Learning learning = new Learning(ScalingSettings.forSlo(1, 0.95));

  /**
   * The seconds at which pods are replaced, if each new one has the fault from its first second.
   */
  private List<Integer> replacements(Fault fault, boolean ejected) {
    List<Integer> times = new ArrayList<>();
    LoadReport idle = LoadReport.idle(1);
    int since = 0;
    for (int now = 1; now <= 200; now++) {
      var health = new PodHealth(false, fault, now - since, ejected, null);
      var pod = new PodLoad("p", 0, 0, false, 0, 0, 0, 0, health);
      timer.observe(
          new LoadReport(
              1,
              idle.arrivals(),
              idle.occupancy(),
              idle.outcomes(),
              idle.service(),
              idle.batches(),
              List.of(pod)),
          now);
      if (timer.due(learning, now) != null) {
        times.add(now);
        since = now;
      }
    }
    return times;
  }

  @Test
  void eachReplacementThatDoesNotHelpDoublesTheWait() {
    assertThat(replacements(Fault.FAILING, true)).containsExactly(10, 30, 70, 150);
  }

  @Test
  void aHungPodGoesAfterOneTimeoutEvenWithoutPeers() {
    assertThat(replacements(Fault.HUNG, false)).containsExactly(30, 90);
  }

  @Test
  void inAnOutageAPodIsReplacedOnlyIfTheFunctionHasEverServed() {
    assertThat(replacements(Fault.FAILING, false)).isEmpty();

    learning.resume(new Profile(1, 0.2, 0.5, 1, 0, 3, 45));
    assertThat(replacements(Fault.FAILING, false)).containsExactly(60, 180);
  }
}
