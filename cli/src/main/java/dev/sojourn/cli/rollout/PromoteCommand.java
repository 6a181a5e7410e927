package dev.sojourn.cli.rollout;

import dev.sojourn.cli.input.FunctionOptions;
import dev.sojourn.cli.output.OutputOption;
import dev.sojourn.crds.Promotion;
import dev.sojourn.crds.RolloutStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code sojourn rollout promote}. It names one revision, so a later edit is judged as usual. */
@Command(
    name = "promote",
    description =
        "Rolls a function's new template out in full without judging it: one that is held, being tested, on probation or refused.",
    footer = "  sojourn rollout promote thumbnails")
final class PromoteCommand implements Runnable {
  @Mixin private FunctionOptions function = new FunctionOptions();
  @Mixin private OutputOption output = new OutputOption();

  @Override
  public void run() {
    function.with((client, found) -> promote(new RemoteRollout(client, found)));
  }

  private void promote(RemoteRollout rollout) {
    RolloutStatus status = rollout.status();
    String revision =
        switch (status.phase()) {
          case RolloutStatus.REFUSED, RolloutStatus.ROLLING_BACK -> status.refused();
          // While it is rechecked, the candidate is the previous template.
          case RolloutStatus.PROBATION, RolloutStatus.RECHECKING -> status.stable();
          default -> status.candidate();
        };
    if (revision == null) {
      throw new IllegalStateException(rollout.name() + " has no new template to promote");
    }
    if (revision.equals(status.refused())
        && revision.equals(Promotion.revision(rollout.function()))) {
      throw new IllegalStateException(
          "revision " + revision + " has been promoted already. " + status.message());
    }
    RolloutSummary summary = rollout.promote(revision);
    output.print(
        summary,
        "Revision %s will be promoted without a test, if its pods start.\nBefore: %s\n%s"
            .formatted(revision, status.message(), summary.text()));
  }
}
