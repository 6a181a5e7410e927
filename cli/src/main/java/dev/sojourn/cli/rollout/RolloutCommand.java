package dev.sojourn.cli.rollout;

import picocli.CommandLine.Command;

/** Groups the commands for a function's rollout. */
@Command(
    name = "rollout",
    description = "Follows, undoes, promotes or restarts the rollout of a function on a cluster.",
    footer = "  sojourn rollout status thumbnails --wait",
    subcommands = {
      RolloutStatusCommand.class,
      HistoryCommand.class,
      UndoCommand.class,
      PromoteCommand.class,
      RestartCommand.class
    })
public final class RolloutCommand {}
