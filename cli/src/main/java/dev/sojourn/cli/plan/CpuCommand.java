package dev.sojourn.cli.plan;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.input.Converters;
import dev.sojourn.cli.input.Seconds;
import dev.sojourn.cli.input.Slo;
import dev.sojourn.cli.output.Format;
import dev.sojourn.cli.output.OutputOption;
import dev.sojourn.cli.output.TextTable;
import dev.sojourn.cli.report.Axis;
import dev.sojourn.cli.report.Plot;
import dev.sojourn.cli.report.Report;
import dev.sojourn.cli.report.ReportOption;
import dev.sojourn.queueing.cpubudget.CpuBudget;
import dev.sojourn.queueing.cpubudget.LatencyGoal;
import dev.sojourn.queueing.cpubudget.Server;
import dev.sojourn.queueing.distribution.Distribution;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "cpu",
    description =
        "Predict the latency of a one-thread container under a CPU limit, or find the least limit that meets percentile goals.",
    footer = "  sojourn plan cpu --rate 30 --cpu-time 10ms --slo 30ms@90 --slo 100ms@99")
final class CpuCommand implements Runnable {
  private static final int CORE = 1000;

  record Goal(double latency, double percentile, double predicted, boolean met) {}

  record Percentile(double percentile, double latency) {}

  record Result(
      int limitMillicores,
      double mean,
      double p50,
      double p90,
      double p99,
      double utilization,
      List<Goal> goals,
      List<Percentile> percentiles) {}

  static final class Millicores implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      return Converters.explaining(Millicores::parse, text);
    }

    private static int parse(String text) {
      double millicores =
          text.endsWith("m")
              ? Converters.number(text.substring(0, text.length() - 1))
              : CORE * Converters.number(text);
      Flags.refuseIf(
          millicores < 1 || millicores > 256 * CORE,
          "'" + text + "' is not a CPU limit from 1m to 256, such as 500m or 0.5");
      // Kubernetes rounds a finer quantity up.
      return (int) Math.ceil(millicores - 1e-9);
    }
  }

  @Option(
      names = "--rate",
      required = true,
      paramLabel = "N",
      converter = Flags.Positive.class,
      description = "Requests a second at one pod.")
  private double rate;

  @Option(
      names = "--cpu-time",
      converter = Converters.CpuTime.class,
      required = true,
      paramLabel = "DISTRIBUTION",
      description = "The CPU time of a request. Its spread matters: give samples if you have them.")
  private Distribution cpuTime = Distribution.fixed(1);

  @Option(
      names = "--limit",
      paramLabel = "CPU",
      converter = Millicores.class,
      description = "The CPU limit, such as 500m.")
  private @Nullable Integer limit;

  @Option(
      names = "--slo",
      paramLabel = "LATENCY@PERCENTILE",
      split = ",",
      description = "A goal; may be repeated. Without --limit, find the least that meets all.")
  private List<Slo> slos = new ArrayList<>();

  @Option(
      names = "--period",
      paramLabel = "DURATION",
      converter = Seconds.class,
      description = "The node's CPU quota period (default: 100ms).")
  private double period = 0.1;

  @Option(
      names = "--slot",
      paramLabel = "DURATION",
      converter = Seconds.class,
      description =
          "Use the paper's slotted arrivals with this slot, in place of Poisson arrivals.")
  private double slot;

  @Option(
      names = "--server",
      paramLabel = "deferrable|periodic",
      description = "A CPU limit is deferrable (the default); periodic is a fixed window.")
  private Server server = Server.DEFERRABLE;

  @Mixin private OutputOption output = new OutputOption();
  @Mixin private ReportOption report = new ReportOption();

  @Override
  public void run() {
    Flags.refuseIf(limit == null && slos.isEmpty(), "give --limit or --slo");
    var model = new CpuBudget(rate, cpuTime, period, server, slot);
    int millicores = limit == null ? leastLimit(model) : limit;
    double cores = (double) millicores / CORE;
    Distribution law = model.responseTime(cores);
    var result =
        new Result(
            millicores,
            law.mean(),
            law.quantile(0.5),
            law.quantile(0.9),
            law.quantile(0.99),
            model.load() / cores,
            slos.stream().map(slo -> outcome(slo, law)).toList(),
            DoubleStream.of(10, 25, 50, 75, 90, 95, 99, 99.9)
                .mapToObj(percentile -> new Percentile(percentile, law.quantile(percentile / 100)))
                .toList());
    TextTable facts = facts(result);
    output.print(result, facts);
    if (millicores > CORE) {
      output.note("The model is of one busy thread, which cannot use more than 1000m.");
    }
    report.write(() -> plots(model, cores, law).table("At the chosen limit", facts));
  }

  private int leastLimit(CpuBudget model) {
    return model
        .leastMillicores(slos.stream().map(CpuCommand::goal).toList())
        .orElseThrow(() -> unattainable(model));
  }

  private BadInputException unattainable(CpuBudget model) {
    if (!model.isStable(1)) {
      return new BadInputException(
          "no limit can meet the SLO: the requests need "
              + Format.number(model.load())
              + " cores, and one thread has 1");
    }
    Distribution law = model.responseTime(1);
    Goal missed =
        slos.stream()
            .map(slo -> outcome(slo, law))
            .filter(goal -> !goal.met())
            .findFirst()
            .orElseThrow();
    return new BadInputException(
        "no limit can meet the SLO: with a whole core p"
            + written(missed.percentile())
            + " is "
            + Format.duration(missed.predicted())
            + ", not "
            + Format.duration(missed.latency()));
  }

  private static String written(double percentile) {
    return BigDecimal.valueOf(percentile).stripTrailingZeros().toPlainString();
  }

  private static LatencyGoal goal(Slo slo) {
    return new LatencyGoal(slo.latency(), slo.quantile());
  }

  private static Goal outcome(Slo slo, Distribution law) {
    return new Goal(
        slo.latency(), slo.percentile(), law.quantile(slo.quantile()), goal(slo).isMetBy(law));
  }

  private static TextTable facts(Result result) {
    var facts =
        new TextTable()
            .row(
                "CPU limit",
                result.limitMillicores() + "m, " + Format.percent(result.utilization()) + " used")
            .row("Mean", Format.duration(result.mean()));
    result
        .percentiles()
        .forEach(
            at -> facts.row("p" + Format.number(at.percentile()), Format.duration(at.latency())));
    for (Goal goal : result.goals()) {
      facts.row(
          "Goal " + Format.duration(goal.latency()) + "@" + written(goal.percentile()),
          (goal.met() ? "met: " : "missed: ") + Format.duration(goal.predicted()));
    }
    return facts;
  }

  private Report plots(CpuBudget model, double cores, Distribution law) {
    double[] times = Sweep.even(0, law.quantile(0.999), 300);
    double tightest = Math.min(cores, model.load() + 0.1 * (1 - model.load()));
    double[] limits =
        Arrays.stream(Sweep.even(tightest, 1, 12)).filter(poisson(period)::isStable).toArray();
    double[] periods =
        DoubleStream.of(0.1, 0.2, 0.35, 0.5, 0.7, 1, 1.5, 2, 3, 5)
            .map(factor -> factor * period)
            .toArray();
    return new Report("CPU limit at " + Format.number(rate) + " requests/s")
        .plot(
            new Plot(
                    "At the chosen limit",
                    Axis.seconds("Response time"),
                    Axis.ratio("Requests that take longer").log())
                .line(
                    "predicted",
                    times,
                    Arrays.stream(times).map(time -> 1 - law.cdf(time)).toArray()))
        .plot(
            percentiles(
                    "By limit",
                    Axis.number("CPU limit (cores)"),
                    limits,
                    at -> poisson(period).responseTime(at))
                .marker("chosen", cores))
        .plot(
            percentiles(
                    "By period, at the chosen limit",
                    Axis.seconds("Period").log(),
                    periods,
                    at -> poisson(at).responseTime(cores))
                .marker("period", period));
  }

  /** A given slot divides only some periods and limits, so the sweeps do without it. */
  private CpuBudget poisson(double withPeriod) {
    return new CpuBudget(rate, cpuTime, withPeriod, server, 0);
  }

  private Plot percentiles(
      String title, Axis axis, double[] settings, DoubleFunction<Distribution> lawAt) {
    List<Distribution> laws = Arrays.stream(settings).mapToObj(lawAt).toList();
    var plot = new Plot(title, axis, Axis.seconds("Response time").log());
    for (int percentile : new int[] {50, 90, 99}) {
      plot.line(
          "p" + percentile, settings, Sweep.column(laws, law -> law.quantile(percentile / 100.0)));
    }
    slos.forEach(slo -> plot.level("goal for p" + written(slo.percentile()), slo.latency()));
    return plot;
  }
}
