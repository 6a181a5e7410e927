package dev.sojourn.benchmarks;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sojourn.cli.Sojourn;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;

/** Runs {@code sojourn plan}, so that what is validated is what a user gets. */
public final class Plans {
  private static final ObjectMapper JSON = new ObjectMapper();

  private Plans() {}

  /** {@code arguments} are separated by spaces. */
  public static JsonNode run(String arguments) {
    var out = new StringWriter();
    int exitCode =
        Sojourn.commandLine()
            .setOut(new PrintWriter(out))
            .execute(("plan " + arguments + " -o json").split(" "));
    if (exitCode != 0) {
      throw new IllegalStateException("sojourn plan " + arguments + " exited with " + exitCode);
    }
    try {
      return JSON.readTree(out.toString());
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
