package dev.sojourn.cli.simulate;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.input.Converters;
import dev.sojourn.cli.input.DistributionSyntax;
import dev.sojourn.cli.input.Seconds;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.cluster.PodModel;
import dev.sojourn.simulator.cluster.ServiceTime;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;

/** The flags that say how a function's pods behave. */
final class PodOptions {
  private static final String DEFAULT_SERVICE_TIME = "lognormal:100ms,0.5";
  private static final String DEFAULT_POD_START = "5s";

  @Option(
      names = "--service-time",
      paramLabel = "DISTRIBUTION",
      description = "What a request takes on an idle pod (default: " + DEFAULT_SERVICE_TIME + ").")
  private @Nullable Distribution serviceTime;

  @Option(
      names = "--cold-time",
      paramLabel = "DISTRIBUTION",
      description = "What the first request of a new pod takes instead.")
  private @Nullable Distribution coldTime;

  @Option(
      names = "--pod-start",
      paramLabel = "DISTRIBUTION",
      converter = StartTime.class,
      description =
          "From a pod's order to its readiness (default: "
              + DEFAULT_POD_START
              + ", or 0 with --cold-time, which then includes it).")
  private @Nullable Distribution podStart;

  @Option(
      names = "--pod-stop",
      paramLabel = "TIME",
      converter = Seconds.class,
      description = "How long a removed pod still costs after its last answer (default: 0).")
  private double podStop;

  @Option(
      names = "--row-time",
      paramLabel = "TIME",
      converter = Seconds.class,
      description = "With spec.batching, what each further request adds to a batch (default: 0).")
  private @Nullable Double rowTime;

  @Option(
      names = "--cores",
      paramLabel = "N",
      description = "The cores that a pod's requests share (default: 1).")
  private @Nullable Double cores;

  @Option(names = "--io-bound", description = "Requests only wait, and do not slow each other.")
  private boolean ioBound;

  PodModel model() {
    if (ioBound && cores != null) {
      throw new BadInputException("give either --cores or --io-bound");
    }
    Distribution defaultStart =
        coldTime == null ? DistributionSyntax.parse(DEFAULT_POD_START) : PodModel.AT_ONCE;
    return new PodModel(
            ServiceTime.linear(
                requireNonNullElse(serviceTime, DistributionSyntax.parse(DEFAULT_SERVICE_TIME)),
                requireNonNullElse(rowTime, 0.0)),
            ioBound ? Double.POSITIVE_INFINITY : requireNonNullElse(cores, 1.0),
            requireNonNullElse(podStart, defaultStart),
            coldTime)
        .withStopTime(podStop);
  }

  /** The defaults that stand in for facts about the user's function. */
  List<String> assumptions(boolean batching) {
    List<String> assumed = new ArrayList<>();
    if (serviceTime == null) {
      assumed.add("--service-time " + DEFAULT_SERVICE_TIME);
    }
    if (podStart == null && coldTime == null) {
      assumed.add("--pod-start " + DEFAULT_POD_START);
    }
    if (batching && rowTime == null) {
      assumed.add("--row-time 0");
    }
    return assumed;
  }

  /** A distribution, or no time at all, which no distribution is. */
  static final class StartTime implements ITypeConverter<Distribution> {
    @Override
    public Distribution convert(String text) {
      return text.matches("0+(\\.0+)?(m?s)?")
          ? PodModel.AT_ONCE
          : Converters.explaining(DistributionSyntax::parse, text);
    }
  }
}
