package dev.sojourn.cli.rollout;

import dev.sojourn.cli.input.FunctionOptions;
import dev.sojourn.cli.output.OutputOption;
import java.time.Instant;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code sojourn rollout restart}. It leaves the spec alone, so it works under GitOps too. */
@Command(
    name = "restart",
    description =
        "Replaces a function's pods by a rollout of the same template, as after a change to a Secret that they read.",
    footer = "  sojourn rollout restart thumbnails")
final class RestartCommand implements Runnable {
  @Mixin private FunctionOptions function = new FunctionOptions();
  @Mixin private OutputOption output = new OutputOption();

  @Override
  public void run() {
    function.with(
        (client, found) -> {
          RolloutSummary summary = new RemoteRollout(client, found).restart(Instant.now());
          output.print(summary, summary.text());
        });
  }
}
