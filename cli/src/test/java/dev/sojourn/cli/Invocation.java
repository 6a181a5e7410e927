package dev.sojourn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.PrintWriter;
import java.io.StringWriter;

/** One run of the command line in this JVM, and what it printed. */
public record Invocation(int exitCode, String out, String err) {
  public static Invocation of(String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exitCode =
        Sojourn.commandLine()
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(err, true))
            .execute(args);
    return new Invocation(exitCode, out.toString(), err.toString());
  }

  /** Asserts success, with nothing but JSON on standard output. */
  public JsonNode json() {
    assertThat(exitCode).as(err).isZero();
    try {
      return new ObjectMapper()
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .readTree(out);
    } catch (JsonProcessingException e) {
      throw new AssertionError("not JSON: " + out, e);
    }
  }

  /** Asserts exit code 2 with one line on standard error, and returns that line. */
  public String refusal() {
    assertThat(exitCode).as(out + err).isEqualTo(2);
    assertThat(out).isEmpty();
    assertThat(err).hasLineCount(1);
    return err.strip();
  }
}
