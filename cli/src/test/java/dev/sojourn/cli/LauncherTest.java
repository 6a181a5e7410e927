package dev.sojourn.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The script {@code ./sojourn} in a small checkout, with stand-ins for Maven and Java. */
class LauncherTest {
  @TempDir Path folder;
  private Path checkout;
  private Path source;

  @BeforeEach
  void checkOut() throws IOException {
    checkout = folder.resolve("my checkout");
    source = write(checkout.resolve("cli/src/main/A.java"), "");
    write(checkout.resolve("pom.xml"), "");
    write(checkout.resolve("cli/pom.xml"), "");
    write(checkout.resolve("sojourn"), Files.readString(Path.of("../sojourn")));
    write(folder.resolve("bin/java"), "#!/bin/sh\nfor last; do :; done; echo \"ran $last\"\n");
    write(
        folder.resolve("bin/mvn"),
        """
        #!/bin/sh
        echo noise; echo build >>builds
        [ ! -s cli/src/main/A.java ] && mkdir -p cli/target && echo "$PWD/pom.xml" >cli/target/classpath
        """);
    Files.createSymbolicLink(folder.resolve("bin/link"), Path.of("../my checkout/sojourn"));
  }

  @Test
  void buildsOnlyWhatIsStaleAndKeepsStandardOutputClean() throws IOException {
    assertThat(launch().out()).isEqualTo("ran two words\n");
    assertThat(launch()).isEqualTo(new Invocation(0, "ran two words\n", ""));
    assertThat(checkout.resolve("builds")).content().hasLineCount(1);

    Files.setLastModifiedTime(source, FileTime.from(Instant.now().plusSeconds(60)));
    launch();
    assertThat(checkout.resolve("builds")).content().hasLineCount(2);
  }

  @Test
  void aFailedBuildRunsNothingAndShowsWhy() throws IOException {
    write(source, "broken");

    Invocation launch = launch();

    assertThat(launch.exitCode()).isEqualTo(1);
    assertThat(launch.out()).isEmpty();
    assertThat(launch.err()).contains("noise", "the build failed");
  }

  private Invocation launch() throws IOException {
    var builder = new ProcessBuilder(folder.resolve("bin/link").toString(), "two words");
    builder.environment().put("JAVA_HOME", folder.toString());
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
    return new Invocation(process.onExit().join().exitValue(), out, err);
  }

  private static Path write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    assertThat(Files.writeString(file, text).toFile().setExecutable(true)).isTrue();
    return file;
  }
}
