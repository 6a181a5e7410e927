package dev.sojourn.cli.simulate;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.input.Converters;
import dev.sojourn.cli.input.Manifests;
import dev.sojourn.crds.FunctionService;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.ParameterException;

/** A what-if question: a flag or a field of the spec, and the values to try for it. */
record Sweep(String name, List<String> values) {
  private static final int MAX_VALUES = 100;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Values are separated by semicolons if there are any, as a distribution can hold commas. */
  static Sweep parse(String text) {
    String[] sides = text.split("=", 2);
    if (sides.length < 2 || sides[0].isBlank()) {
      throw new BadInputException("'" + text + "' is not a sweep such as rate=10,20,50");
    }
    List<String> values =
        Arrays.stream(sides[1].split(sides[1].contains(";") ? ";" : ",", -1))
            .map(String::strip)
            .filter(value -> !value.isEmpty())
            .distinct()
            .toList();
    if (values.isEmpty() || values.size() > MAX_VALUES) {
      throw new BadInputException("a sweep needs from 1 to " + MAX_VALUES + " values");
    }
    return new Sweep(sides[0].strip().replaceFirst("^--", ""), values);
  }

  /** Sets the flag in {@code options}, or else returns the function with the field set. */
  FunctionService apply(
      String value, ScenarioOptions options, FunctionService function, Path file) {
    if (name.startsWith("spec.")) {
      return withField(function, value, file);
    }
    // Picocli takes the values that the fields have now as the defaults of the other flags.
    CommandLine flags = new CommandLine(options);
    Converters.register(flags);
    if (flags.getCommandSpec().findOption(name) == null) {
      throw new BadInputException(
          "cannot sweep '%s': name a flag about the traffic or the pods, such as rate, or a field such as spec.scaling.keepWarm"
              .formatted(name));
    }
    try {
      flags.parseArgs("--" + name + "=" + value);
    } catch (ParameterException e) {
      throw new BadInputException("--sweep: " + e.getMessage(), e);
    }
    return function;
  }

  private FunctionService withField(FunctionService function, String value, Path file) {
    ObjectNode root = JSON.valueToTree(function);
    ObjectNode parent = root;
    String[] path = name.split("\\.", -1);
    for (int i = 0; i < path.length - 1; i++) {
      parent = parent.get(path[i]) instanceof ObjectNode child ? child : parent.putObject(path[i]);
    }
    String field = path[path.length - 1];
    if (value.matches("-?\\d{1,9}")) {
      parent.put(field, Integer.parseInt(value));
    } else if (value.matches("-?\\d+\\.\\d+")) {
      parent.put(field, new BigDecimal(value));
    } else {
      parent.put(field, value);
    }
    return Manifests.function(file, root);
  }

  static final class Converter implements ITypeConverter<Sweep> {
    @Override
    public Sweep convert(String text) {
      return Converters.explaining(Sweep::parse, text);
    }
  }
}
