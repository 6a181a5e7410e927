package dev.sojourn.cli.plan;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.output.Format;
import dev.sojourn.cli.output.OutputOption;
import dev.sojourn.cli.output.TextTable;
import dev.sojourn.cli.report.Axis;
import dev.sojourn.cli.report.Plot;
import dev.sojourn.cli.report.Report;
import dev.sojourn.cli.report.ReportOption;
import dev.sojourn.queueing.bidding.BidAdvisor;
import dev.sojourn.queueing.bidding.Bids;
import dev.sojourn.queueing.bidding.SlowdownCurve;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "bid",
    description = "Predict the slowdown of a spot job's bid, or find the least bid for a slowdown.",
    footer = "  sojourn plan bid --theta 0.62,2.27 --bids beta:2,1 --slowdown 1.5")
final class BidCommand implements Runnable {
  record Advice(double bid, double slowdown) {}

  record Result(@JsonUnwrapped Advice advice, List<Double> theta, Bids bids, List<Advice> table) {}

  @Option(
      names = "--history",
      paramLabel = "CSV",
      description =
          "Finished jobs, oldest first, with the columns bid and slowdown, or bid, response_time and service_time.")
  private @Nullable Path history;

  @Option(
      names = "--theta",
      paramLabel = "T0,T1",
      description = "The slowdown curve's scale and shape.")
  private @Nullable String theta;

  @Option(
      names = "--bids",
      paramLabel = "beta:A,B|uniform",
      description = "With --theta: the law of all bids (default: uniform).")
  private @Nullable String bids;

  @Option(
      names = "--bid",
      paramLabel = "SHARE",
      converter = Flags.Share.class,
      description = "A bid, from 0 to 1.")
  private @Nullable Double bid;

  @Option(
      names = "--slowdown",
      paramLabel = "N",
      converter = Flags.Positive.class,
      description = "The mean response time wanted, in mean service times.")
  private @Nullable Double slowdown;

  @Mixin private OutputOption output = new OutputOption();
  @Mixin private ReportOption report = new ReportOption();

  @Override
  public void run() {
    Flags.refuseIf(bid != null && slowdown != null, "give --bid or --slowdown, not both");
    BidAdvisor advisor = advisor();
    Advice advice = advice(advisor);
    List<Advice> rows =
        Arrays.stream(Sweep.even(0, 1, 11))
            .mapToObj(at -> new Advice(at, advisor.slowdown(at)))
            .toList();
    SlowdownCurve curve = advisor.curve();
    var facts =
        new TextTable()
            .row("Bid", advice.bid())
            .row("Slowdown", advice.slowdown())
            .row("Theta", Format.number(curve.scale()) + "," + Format.number(curve.shape()))
            .row(
                "Bids",
                "beta:"
                    + Format.number(advisor.bids().alpha())
                    + ","
                    + Format.number(advisor.bids().beta()));
    var table = new TextTable("Bid", "Slowdown");
    rows.forEach(row -> table.row(row.bid(), row.slowdown()));
    output.print(
        new Result(advice, List.of(curve.scale(), curve.shape()), advisor.bids(), rows),
        facts + "\n" + table);
    report.write(() -> plot(advisor, advice).table("Advice", facts).table("By bid", table));
  }

  private BidAdvisor advisor() {
    if (history != null) {
      Flags.refuseIf(
          theta != null || bids != null, "give --history or --theta with --bids, not both");
      return BidAdvisor.learnedFrom(JobHistory.read(history));
    }
    if (theta == null) {
      throw new BadInputException("give --history, or --theta with --bids");
    }
    double[] parameters = Flags.numbers("--theta", theta, ",", "T0,T1");
    return new BidAdvisor(lawOfBids(), new SlowdownCurve(parameters[0], parameters[1]));
  }

  private Bids lawOfBids() {
    if (bids == null || bids.equalsIgnoreCase("uniform")) {
      return Bids.UNIFORM;
    }
    Flags.refuseIf(
        !bids.toLowerCase(Locale.ROOT).startsWith("beta:"),
        "--bids must be beta:A,B or uniform, not '" + bids + "'");
    double[] parameters =
        Flags.numbers("--bids", bids.substring("beta:".length()), ",", "beta:A,B");
    return new Bids(parameters[0], parameters[1]);
  }

  private Advice advice(BidAdvisor advisor) {
    if (slowdown != null) {
      double least =
          advisor
              .bidFor(slowdown)
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "a slowdown below 1 is unattainable: the top bid gets 1"));
      return new Advice(least, advisor.slowdown(least));
    }
    return bid == null
        ? new Advice(Double.NaN, Double.NaN)
        : new Advice(bid, advisor.slowdown(bid));
  }

  private static Report plot(BidAdvisor advisor, Advice advice) {
    double[] all = Sweep.even(0, 1, 101);
    return new Report("What a bid buys")
        .plot(
            new Plot("Mean slowdown", Axis.number("Bid"), Axis.number("Slowdown"))
                .line("predicted", all, Arrays.stream(all).map(advisor::slowdown).toArray())
                .marker("chosen", advice.bid()));
  }
}
