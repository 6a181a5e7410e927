package dev.sojourn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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

  @Test
  void bashCompletesCommandsAndFlags(@TempDir Path folder) throws IOException {
    Path script =
        Files.writeString(folder.resolve("completion"), Invocation.of("completion", "bash").out());
    String complete =
        "source \"$0\"; COMP_LINE='sojourn load --dur'; COMP_WORDS=($COMP_LINE); COMP_CWORD=2;"
            + " _complete_sojourn 2>/dev/null; echo \"${COMPREPLY[@]}\"";

    Process bash = new ProcessBuilder("bash", "-c", complete, script.toString()).start();

    assertThat(bash.getInputStream()).hasContent("--duration");
  }

  private static Stream<CommandLine> below(CommandLine parent) {
    return parent.getSubcommands().values().stream()
        .flatMap(child -> Stream.concat(Stream.of(child), below(child)));
  }
}
