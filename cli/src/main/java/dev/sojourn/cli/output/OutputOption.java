package dev.sojourn.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.JsonGeneratorDelegate;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code -o json} flag, as a picocli mixin. */
public final class OutputOption {
  enum Style {
    TEXT,
    JSON
  }

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command = CommandSpec.create();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "text|json",
      description = "With json, print only JSON: times in seconds, ratios from 0 to 1.")
  private Style style = Style.TEXT;

  /**
   * Prints one of the two to standard output.
   *
   * @param result a record, map or list; a number that is not finite becomes null
   * @param text such as a {@link TextTable}
   */
  public void print(Object result, Object text) {
    PrintWriter out = command.commandLine().getOut();
    out.println(style == Style.JSON ? json(result) : text.toString().stripTrailing());
    out.flush();
  }

  /** Prints a remark to standard error, where it cannot spoil the JSON. */
  public void note(String text) {
    command.commandLine().getErr().println(text);
    command.commandLine().getErr().flush();
  }

  /** Prints a line of a running commentary: to standard output, unless the JSON needs that. */
  public void live(String line) {
    PrintWriter out =
        style == Style.JSON ? command.commandLine().getErr() : command.commandLine().getOut();
    out.println(line);
    out.flush();
  }

  private static String json(Object result) {
    ObjectMapper mapper = new ObjectMapper();
    StringWriter json = new StringWriter();
    try (JsonGenerator generator = mapper.createGenerator(json).useDefaultPrettyPrinter()) {
      mapper.writeValue(new FiniteNumbers(generator), result);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return json.toString();
  }

  private static final class FiniteNumbers extends JsonGeneratorDelegate {
    FiniteNumbers(JsonGenerator generator) {
      super(generator, false);
    }

    @Override
    public void writeNumber(double value) throws IOException {
      if (Double.isFinite(value)) {
        super.writeNumber(value);
      } else {
        writeNull();
      }
    }

    @Override
    public void writeArray(double[] values, int offset, int length) throws IOException {
      writeStartArray();
      for (int i = offset; i < offset + length; i++) {
        writeNumber(values[i]);
      }
      writeEndArray();
    }
  }
}
