package dev.sojourn.cli.input;

import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the name of a column of times says.
 *
 * @param subject the name without its unit, as a {@link Table#key}
 * @param unit in seconds
 */
record TimeColumn(String subject, OptionalDouble unit) {
  private static final Pattern CAMEL_HUMP = Pattern.compile("(?<=\\p{L}\\p{Ll})(?=\\p{Lu})");

  /** At the end of a name, as a word of its own. Outside brackets, "min" is a minimum. */
  private static final Pattern UNIT =
      Pattern.compile(
          "(?<=^|\\P{L}|time|latency|duration|cpu)(?:in[ _])?"
              + "([nmu\u03bc]s(?:ecs?)?|(?:nano|micro|milli)[ _-]?(?:s|secs?|seconds)|minutes|hours"
              + "|(?<!\\p{L})s(?:ecs?|econds)?|(?<=[(\\[])(?:min|h))"
              + "[)\\]]?$");

  static TimeColumn named(String name) {
    String words = CAMEL_HUMP.matcher(name).replaceAll(" ").toLowerCase(Locale.ROOT);
    Matcher unit = UNIT.matcher(words);
    return unit.find()
        ? new TimeColumn(
            Table.key(words.substring(0, unit.start())), OptionalDouble.of(seconds(unit.group(1))))
        : new TimeColumn(Table.key(name), OptionalDouble.empty());
  }

  private static double seconds(String unit) {
    return switch (unit.replaceFirst("[ _-]?s(ecs?|econds)?$", "")) {
      case "" -> 1;
      case "n", "nano" -> 1e-9;
      case "m", "milli" -> 1e-3;
      case "min", "minute" -> 60;
      case "h", "hour" -> 3600;
      default -> 1e-6;
    };
  }
}
