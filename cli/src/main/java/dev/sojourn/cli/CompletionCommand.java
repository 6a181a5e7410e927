package dev.sojourn.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "completion",
    description = "Prints a completion script for bash and zsh.",
    footer = "  source <(sojourn completion)")
final class CompletionCommand implements Runnable {
  enum Shell {
    BASH,
    ZSH
  }

  @Spec private CommandSpec command = CommandSpec.create();

  /** People name their shell, as they do for kubectl and Helm. */
  @Parameters(arity = "0..1", paramLabel = "bash|zsh", description = "One script serves both.")
  Shell shell = Shell.BASH;

  @Override
  public void run() {
    command
        .commandLine()
        .getOut()
        .println(AutoComplete.bash("sojourn", command.root().commandLine()));
    command.commandLine().getOut().flush();
  }
}
