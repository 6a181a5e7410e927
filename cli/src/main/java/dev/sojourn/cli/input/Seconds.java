package dev.sojourn.cli.input;

import dev.sojourn.crds.Durations;
import picocli.CommandLine.ITypeConverter;

/** For a {@code double} option that is a duration: {@code converter = Seconds.class}. */
public final class Seconds implements ITypeConverter<Double> {
  /** A duration as Kubernetes writes it ({@code 300ms}, {@code 1h30m}), in seconds. */
  public static double parse(String text) {
    try {
      return text.strip().equals("0") ? 0 : Durations.seconds(text.strip());
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  @Override
  public Double convert(String text) {
    return Converters.explaining(Seconds::parse, text);
  }
}
