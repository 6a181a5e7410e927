package dev.sojourn.cli.input;

import dev.sojourn.queueing.distribution.Distribution;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.TypeConversionException;

/** Lets any option be a {@link Distribution} or an {@link Slo}, and keeps every number finite. */
public final class Converters {
  /** For an option whose distribution is of CPU times. */
  public static final class CpuTime implements CommandLine.ITypeConverter<Distribution> {
    @Override
    public Distribution convert(String text) {
      return explaining(DistributionSyntax::parseCpuTime, text);
    }
  }

  private Converters() {}

  public static void register(CommandLine commandLine) {
    commandLine
        .registerConverter(Distribution.class, text -> explaining(DistributionSyntax::parse, text))
        .registerConverter(Slo.class, text -> explaining(Slo::parse, text))
        .registerConverter(Double.class, text -> explaining(Converters::number, text))
        .registerConverter(double.class, text -> explaining(Converters::number, text));
  }

  /** A finite number. */
  public static double number(String text) {
    double value = text.contains(",") ? Double.NaN : NumberStyle.POINT.parse(text.strip());
    if (!Double.isFinite(value)) {
      throw new BadInputException("'" + text + "' is not a number such as 12 or 0.5");
    }
    return value;
  }

  /** Parses an option's value so that a refusal shows as its message, without a class name. */
  public static <T> T explaining(Function<String, T> parser, String text) {
    try {
      return parser.apply(text);
    } catch (BadInputException | IllegalArgumentException e) {
      TypeConversionException refusal = new TypeConversionException(e.getMessage());
      refusal.initCause(e);
      throw refusal;
    }
  }
}
