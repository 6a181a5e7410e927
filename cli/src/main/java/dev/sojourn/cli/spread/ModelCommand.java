package dev.sojourn.cli.spread;

import picocli.CommandLine.Command;

/** {@code sojourn model}. */
@Command(
    name = "model",
    description = "Exports, serves and retrains the model that places pods.",
    footer = "  sojourn model export saved-model/",
    subcommands = {
      ExportCommand.class,
      FeaturesCommand.class,
      ServeCommand.class,
      RetrainCommand.class
    })
public final class ModelCommand {}
