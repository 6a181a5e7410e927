package dev.sojourn.cli.plan;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.input.Converters;
import java.util.Arrays;
import picocli.CommandLine.ITypeConverter;

/** Flag values that several planning commands share. */
final class Flags {
  private Flags() {}

  /** From 0 to 1, or a percentage. */
  static final class Share implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      return Converters.explaining(Flags::share, text);
    }
  }

  static final class Positive implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      return Converters.explaining(Flags::positive, text);
    }
  }

  /** Exactly as many numbers as {@code form} shows, such as {@code a1,a2}. */
  static double[] numbers(String flag, String text, String separator, String form) {
    String[] parts = text.split(separator, -1);
    if (parts.length != form.split(separator, -1).length) {
      throw new BadInputException(flag + " must be written " + form + ", not '" + text + "'");
    }
    try {
      return Arrays.stream(parts).mapToDouble(Converters::number).toArray();
    } catch (BadInputException e) {
      throw new BadInputException(flag + ": " + e.getMessage(), e);
    }
  }

  static void refuseIf(boolean wrong, String problem) {
    if (wrong) {
      throw new BadInputException(problem);
    }
  }

  private static double share(String text) {
    double share =
        text.endsWith("%")
            ? Converters.number(text.substring(0, text.length() - 1)) / 100
            : Converters.number(text);
    refuseIf(share < 0 || share > 1, "'" + text + "' is not a share such as 0.01 or 1%");
    return share;
  }

  private static double positive(String text) {
    double value = Converters.number(text);
    refuseIf(value <= 0, "'" + text + "' must be above 0");
    return value;
  }
}
