package dev.sojourn.benchmarks.proxy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * One version of the gateway.
 *
 * @param classPath of its benchmarks, which have its own {@link GatewayProcess}
 * @param chartValues for its JVM flags
 */
record Build(String name, String classPath, Path chartValues) {
  static Build running(Path chartValues) {
    return new Build("This checkout", System.getProperty("java.class.path"), chartValues);
  }

  static Build ofCommit(String commit) throws IOException, InterruptedException {
    Process script =
        new ProcessBuilder("e2e/build-commit", commit, "--projects", "benchmarks", "--also-make")
            .redirectError(Redirect.INHERIT)
            .start();
    Path root = Path.of(new String(script.getInputStream().readAllBytes(), UTF_8).strip());
    if (script.waitFor() != 0) {
      throw new IOException("commit " + commit + " could not be built");
    }
    Path target = root.resolve("benchmarks/target");
    return new Build(
        commit,
        target.resolve("classes")
            + File.pathSeparator
            + Files.readString(target.resolve("classpath")).strip(),
        root.resolve("charts/sojourn/values.yaml"));
  }
}
