package dev.sojourn.cli;

import dev.sojourn.cli.demo.DemoCommand;
import dev.sojourn.cli.explain.ExplainCommand;
import dev.sojourn.cli.importing.ImportCommand;
import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.input.Converters;
import dev.sojourn.cli.load.LoadCommand;
import dev.sojourn.cli.plan.PlanCommand;
import dev.sojourn.cli.rollout.RolloutCommand;
import dev.sojourn.cli.run.RunCommand;
import dev.sojourn.cli.simulate.SimulateCommand;
import dev.sojourn.cli.spread.ModelCommand;
import dev.sojourn.cli.spread.ProfileCommand;
import dev.sojourn.cli.spread.TrainCommand;
import java.io.UncheckedIOException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code sojourn} command. Bad input exits 2 and any other failure 1, each with one line. */
@Command(
    name = "sojourn",
    description = "Scales HTTP functions to deliver the latency you state.",
    footerHeading = "%nExample:%n",
    footer = "  sojourn demo",
    version = "sojourn 0.1.0",
    mixinStandardHelpOptions = true,
    usageHelpWidth = 100,
    sortOptions = false,
    scope = ScopeType.INHERIT,
    subcommands = {
      DemoCommand.class,
      RunCommand.class,
      LoadCommand.class,
      PlanCommand.class,
      SimulateCommand.class,
      ExplainCommand.class,
      RolloutCommand.class,
      ImportCommand.class,
      TrainCommand.class,
      ProfileCommand.class,
      ModelCommand.class,
      CompletionCommand.class,
      CommandLine.HelpCommand.class,
    })
public final class Sojourn {
  private Sojourn() {}

  public static void main(String[] args) {
    System.setProperty("logback.configurationFile", "logback-cli.xml");
    System.exit(commandLine().execute(args));
  }

  public static CommandLine commandLine() {
    CommandLine commandLine = new CommandLine(new Sojourn());
    Converters.register(commandLine);
    return commandLine
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler((e, args) -> refuse(e))
        .setExecutionExceptionHandler(Sojourn::fail);
  }

  private static int refuse(ParameterException e) {
    CommandLine command = e.getCommandLine();
    if (command.getParent() == null && command.getParseResult().originalArgs().isEmpty()) {
      command.usage(command.getOut());
      return ExitCode.OK;
    }
    String message = String.valueOf(e.getMessage()).replaceFirst("^Error: ", "");
    if (e instanceof UnmatchedArgumentException unmatched
        && !unmatched.getSuggestions().isEmpty()) {
      message += " (did you mean " + unmatched.getSuggestions().get(0) + "?)";
    } else if (message.startsWith("Missing required subcommand")) {
      message += ", one of: " + String.join(", ", command.getSubcommands().keySet());
    }
    printLine(command, message);
    return ExitCode.USAGE;
  }

  private static int fail(Exception e, CommandLine command, ParseResult parsed) throws Exception {
    // The models refuse impossible arguments with a message fit for a user.
    if (e instanceof BadInputException || e instanceof IllegalArgumentException) {
      printLine(command, String.valueOf(e.getMessage()));
      return ExitCode.USAGE;
    }
    if (e instanceof IllegalStateException || e instanceof UncheckedIOException) {
      printLine(command, String.valueOf(e.getMessage()));
      return ExitCode.SOFTWARE;
    }
    throw e;
  }

  private static void printLine(CommandLine command, String message) {
    command.getErr().println("sojourn: " + message.replaceAll("\\s*\\p{Cntrl}+\\s*", " "));
    command.getErr().flush();
  }
}
