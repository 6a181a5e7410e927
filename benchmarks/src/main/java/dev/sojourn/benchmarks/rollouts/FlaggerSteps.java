package dev.sojourn.benchmarks.rollouts;

import dev.sojourn.autoscaler.RolloutSettings;
import dev.sojourn.autoscaler.RolloutSettings.Strategy;
import dev.sojourn.autoscaler.rollout.Rollout;
import dev.sojourn.reports.Tally;
import dev.sojourn.simulator.platform.Releases;
import java.util.function.Consumer;

/**
 * Flagger's usual canary analysis, carried out through strategy Manual. Each minute the share rises
 * by 10% if at least 99% of the candidate's requests succeeded. After a good minute at 50% the
 * template is promoted, and after five bad minutes it is rolled back.
 */
final class FlaggerSteps implements Consumer<Releases> {
  static final RolloutSettings FIRST_STEP = RolloutSettings.of(Strategy.MANUAL).withPercent(10);

  private int percent = FIRST_STEP.percent();
  private int seconds;
  private int failedChecks;
  private Tally checked = Tally.NONE;

  @Override
  public void accept(Releases releases) {
    if (!(releases.rollout().phase() instanceof Rollout.Holding holding) || ++seconds % 60 != 0) {
      return;
    }
    Tally now = releases.tally(holding.candidate());
    long answers = now.answers() - checked.answers();
    long errors = now.errors() - checked.errors();
    checked = now;
    if (100 * errors > answers) {
      if (++failedChecks == 5) {
        releases.edit(releases.rollout().stable());
      }
    } else if (percent == 50) {
      releases.promote();
    } else {
      percent += 10;
      releases.edit(FIRST_STEP.withPercent(percent));
    }
  }
}
