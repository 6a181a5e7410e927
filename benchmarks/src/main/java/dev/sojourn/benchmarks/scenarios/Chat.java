package dev.sojourn.benchmarks.scenarios;

import static dev.sojourn.benchmarks.Markdown.cell;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sojourn.benchmarks.scenarios.Scenario.Verdict;
import dev.sojourn.cli.input.Manifests;
import dev.sojourn.cli.load.Misses;
import dev.sojourn.cli.output.Format;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The FastAPI example, called by the openai client. */
final class Chat {
  static final Scenario SCENARIO =
      new Scenario(
          "chat",
          "FastAPI and the openai client; the load triples and falls",
          "At most 5% of first tokens are late in each phase",
          190,
          Chat::play);

  /** The benchmarks' target folder, in which this class was built. */
  private static final Path TARGET =
      Path.of(URI.create(Chat.class.getProtectionDomain().getCodeSource().getLocation().toString()))
          .resolveSibling("");

  private static final Path EXAMPLE = TARGET.resolve("../../examples/chat").normalize();
  private static final Path VENV = TARGET.resolve("chat-venv");
  private static final String PYTHON = VENV.resolve("bin/python").toString();

  private Chat() {}

  /** Installing takes much CPU, so it is done before any scenario runs. */
  static void install() throws IOException, InterruptedException {
    run("python3", "-m", "venv", VENV.toString());
    run(
        PYTHON,
        "-m",
        "pip",
        "install",
        "-q",
        "--disable-pip-version-check",
        "-r",
        "requirements.txt");
  }

  private static Verdict play(Trial trial) throws IOException, InterruptedException {
    Path manifest = EXAMPLE.resolve("chat.yaml");
    // This finds uvicorn, as activating the virtual environment would.
    String uvicorn = new ObjectMapper().writeValueAsString(VENV.resolve("bin/uvicorn").toString());
    trial.start(Files.readString(manifest).replace("[uvicorn,", "[" + uvicorn + ","), EXAMPLE);
    trial.begin();
    String slo = Double.toString(Manifests.function(manifest).getSpec().slo().latencySeconds());
    Process driver = start(PYTHON, "drive.py", trial.url().toString(), "--slo", slo, "--json");
    JsonNode phases = new ObjectMapper().readTree(driver.getInputStream());
    int status = driver.waitFor();
    if (!phases.isArray()) {
      throw new IOException("drive.py exited with status " + status + " and gave no result");
    }
    boolean passed = true;
    List<String> measured = new ArrayList<>();
    for (JsonNode phase : phases) {
      Misses misses = new Misses(phase.path("misses").asLong(), phase.path("requests").asLong());
      trial.count(misses);
      passed &= misses.meet(0.95);
      measured.add(
          cell(
              "%s/s: %s late, p95 %s",
              phase.path("rate").asText(),
              Format.percent(misses.ratio()),
              Format.duration(phase.path("firstTokenP95").asDouble(Double.NaN))));
    }
    trial.awaitEnd();
    return new Verdict(passed, String.join("; ", measured));
  }

  private static void run(String... command) throws IOException, InterruptedException {
    Process process = start(command);
    process.getInputStream().transferTo(System.err);
    if (process.waitFor() != 0) {
      throw new IOException(String.join(" ", command) + " failed");
    }
  }

  private static Process start(String... command) throws IOException {
    Process process =
        new ProcessBuilder(command)
            .directory(EXAMPLE.toFile())
            .redirectError(Redirect.INHERIT)
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
    return process;
  }
}
