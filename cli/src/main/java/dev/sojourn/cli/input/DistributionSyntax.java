package dev.sojourn.cli.input;

import dev.sojourn.queueing.distribution.Distribution;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;

/** Reads the ways to write a distribution of times. */
public final class DistributionSyntax {
  private static final String FORMS =
      "100ms, exp:100ms, lognormal:100ms,0.5, 5ms:0.9,55ms:0.1 or a CSV file of samples";

  /** Column names without their unit, the most fitting first. The last is a unit alone. */
  private static final List<String> ELAPSED =
      List.of("servicetime", "latency", "duration", "responsetime", "cputime", "");

  private static final List<String> CPU =
      List.of("cputime", "cpu", "servicetime", "latency", "duration", "");

  private DistributionSyntax() {}

  /** Of a file with both, takes the time that passed and not the CPU time. */
  public static Distribution parse(String text) {
    return parse(text, ELAPSED);
  }

  /** Of a file with both, takes the CPU time. */
  public static Distribution parseCpuTime(String text) {
    return parse(text, CPU);
  }

  private static Distribution parse(String text, List<String> subjects) {
    String lower = text.strip().toLowerCase(Locale.ROOT);
    String[] arguments = text.substring(text.indexOf(':') + 1).split(",", -1);
    if (lower.startsWith("exp:") && arguments.length == 1) {
      return Distribution.exponential(Seconds.parse(arguments[0]));
    }
    if (lower.startsWith("lognormal:") && arguments.length == 2) {
      return Distribution.lognormal(Seconds.parse(arguments[0]), Converters.number(arguments[1]));
    }
    if (lower.equals("-") || lower.matches(".*\\.(csv|tsv|txt)") || Files.exists(Path.of(text))) {
      return samples(Path.of(text), subjects);
    }
    if (lower.matches("[-\\d.].*")) {
      return lower.contains(":") ? discrete(text) : Distribution.fixed(Seconds.parse(text));
    }
    throw new BadInputException("'" + text + "' is not a distribution; write " + FORMS);
  }

  private static Distribution discrete(String text) {
    String[] pairs = text.split(",", -1);
    double[] values = new double[pairs.length];
    double[] probabilities = new double[pairs.length];
    for (int i = 0; i < pairs.length; i++) {
      String[] pair = pairs[i].split(":", -1);
      if (pair.length != 2) {
        throw new BadInputException(
            "'" + pairs[i] + "' is not a time with its probability, as in 5ms:0.9");
      }
      values[i] = Seconds.parse(pair[0].strip());
      probabilities[i] = Converters.number(pair[1]);
    }
    double sum = Arrays.stream(probabilities).sum();
    // Thirds written as 0.33 pass.
    if (Math.abs(sum - 1) > 0.011) {
      throw new BadInputException(
          String.format(Locale.ROOT, "the probabilities of '%s' add up to %.3f, not 1", text, sum));
    }
    return Distribution.discrete(values, probabilities);
  }

  /** One column of times, or a histogram with a column of weights beside it. */
  private static Distribution samples(Path file, List<String> subjects) {
    Table table = Table.read(file);
    OptionalInt weights = table.find("count", "probability", "weight");
    int column;
    if (table.width() == 1) {
      column = 0;
    } else if (table.width() == 2 && weights.isPresent()) {
      column = 1 - weights.getAsInt();
    } else {
      column = columnOf(table, subjects);
    }
    double[] times = table.seconds(column);
    for (int row = 0; row < times.length; row++) {
      if (times[row] < 0) {
        throw table.error(row, column, "is negative");
      }
    }
    return weights.isPresent() && table.width() > 1
        ? Distribution.discrete(times, table.numbers(weights.getAsInt()))
        : Distribution.empirical(times);
  }

  private static int columnOf(Table table, List<String> subjects) {
    for (String subject : subjects) {
      for (String name : table.header()) {
        if (isOf(TimeColumn.named(name), subject)) {
          return table.column(name);
        }
      }
    }
    // Failing these too, it refuses and names the columns that there are.
    return table.column("service_time", "latency", "duration", "cpu_time");
  }

  /** Without a unit of time, "cpu" may be a share, and a column without a name anything. */
  private static boolean isOf(TimeColumn column, String subject) {
    return switch (subject) {
      case "cpu" -> column.unit().isPresent() && column.subject().contains(subject);
      case "" -> column.unit().isPresent() && column.subject().isEmpty();
      default -> column.subject().equals(subject);
    };
  }
}
