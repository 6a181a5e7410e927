package dev.sojourn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class SojournTest {
  @Test
  void withoutArgumentsItListsTheCommands() {
    Invocation invocation = Invocation.of();

    assertThat(invocation.exitCode()).isZero();
    assertThat(invocation.out()).contains("Commands:", "demo", "load");
  }

  @Test
  void aMisspeltCommandGetsASuggestion() {
    assertThat(Invocation.of("laod").refusal()).contains("'laod'");
    assertThat(Invocation.of("loads").refusal()).contains("did you mean load?");
  }

  @Test
  void everyCommandHasAnExampleOfItself() {
    assertThat(
            below(Sojourn.commandLine()).filter(command -> !command.getCommandSpec().helpCommand()))
        .isNotEmpty()
        .allSatisfy(
            command ->
                assertThat(String.join("\n", command.getCommandSpec().usageMessage().footer()))
                    .contains(command.getCommandSpec().qualifiedName()));
  }

  private static Stream<CommandLine> below(CommandLine parent) {
    return parent.getSubcommands().values().stream()
        .flatMap(child -> Stream.concat(Stream.of(child), below(child)));
  }
}
