package dev.sojourn.cli.plan;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.input.Seconds;
import dev.sojourn.cli.output.Format;
import dev.sojourn.cli.output.OutputOption;
import dev.sojourn.cli.output.TextTable;
import dev.sojourn.cli.report.Axis;
import dev.sojourn.cli.report.Plot;
import dev.sojourn.cli.report.Report;
import dev.sojourn.cli.report.ReportOption;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.queueing.warmpool.PoolPrediction;
import dev.sojourn.queueing.warmpool.WarmPool;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "warm-pool",
    description =
        "Predict the cold starts and idle instances of a function that scales per request, or find the least keep-warm time that meets a cold-start goal.",
    footer = "  sojourn plan warm-pool --rate 0.9 --warm 2s --cold 2.2s --max-cold-starts 1%%")
final class WarmPoolCommand implements Runnable {
  private static final double DEFAULT_KEEP_WARM = 600;

  /** The cost is of all instances; the billed cost only of those that hold a request. */
  record Plan(
      double keepWarm,
      @JsonUnwrapped PoolPrediction pool,
      double costPerHour,
      double billedCostPerHour) {}

  record Result(@JsonUnwrapped Plan plan, List<Plan> tradeOff) {}

  @Option(
      names = "--rate",
      required = true,
      paramLabel = "N",
      converter = Flags.Positive.class,
      description = "Requests a second.")
  private double rate;

  @Option(
      names = "--warm",
      required = true,
      paramLabel = "DURATION",
      description = "Response time on a warm instance; of a distribution, the mean counts.")
  private Distribution warm = Distribution.fixed(1);

  @Option(
      names = "--cold",
      required = true,
      paramLabel = "DURATION",
      description = "Response time with a cold start, the start included.")
  private Distribution cold = Distribution.fixed(1);

  @Option(
      names = "--keep-warm",
      paramLabel = "DURATION",
      converter = Seconds.class,
      description = "How long an idle instance is kept (default: 10m).")
  private @Nullable Double keepWarm;

  @Option(
      names = "--max-cold-starts",
      paramLabel = "SHARE",
      converter = Flags.Share.class,
      description = "Find the least keep-warm time with at most this share of cold starts.")
  private @Nullable Double maxColdStarts;

  @Option(
      names = "--max-replicas",
      paramLabel = "N",
      description = "Requests beyond this many instances are rejected (default: 1000).")
  private int maxReplicas = 1000;

  @Option(
      names = "--after",
      paramLabel = "DURATION",
      converter = Seconds.class,
      description = "Predict this long after a start, in place of the long run.")
  private @Nullable Double after;

  @Option(
      names = "--initial",
      paramLabel = "N",
      description = "With --after: the warm instances at the start (default: 0).")
  private int initial;

  @Option(
      names = "--price-per-pod-hour",
      paramLabel = "PRICE",
      converter = Flags.Positive.class,
      description = "The price of one instance for an hour (default: 1).")
  private double price = 1;

  @Mixin private OutputOption output = new OutputOption();
  @Mixin private ReportOption report = new ReportOption();

  @Override
  public void run() {
    Flags.refuseIf(
        keepWarm != null && maxColdStarts != null,
        "give --keep-warm or --max-cold-starts, not both");
    Flags.refuseIf(initial != 0 && after == null, "--initial needs --after");
    var pool = new WarmPool(rate, warm.mean(), cold.mean(), maxReplicas);
    double chosen = chosenKeepWarm(pool);
    List<Plan> tradeOff =
        DoubleStream.of(0.1, 0.3, 1, 3, 10, 30, 60, 120, 300, 600, 1800, 3600, chosen)
            .sorted()
            .distinct()
            .mapToObj(time -> plan(time, pool.steadyState(time)))
            .toList();
    Plan plan =
        plan(chosen, after == null ? pool.steadyState(chosen) : pool.after(after, initial, chosen));
    TextTable facts = facts(plan);
    TextTable table = tradeOff(tradeOff, chosen);
    output.print(new Result(plan, tradeOff), facts + "\nIn the long run:\n" + table);
    for (String doubt : WarmPoolDoubts.about(pool, chosen, initial, plan.pool())) {
      output.note(doubt + ", so it may be far off. Check with: sojourn simulate --policy lambda");
    }
    report.write(
        () ->
            plots(pool, tradeOff, chosen)
                .table("Chosen time", facts)
                .table("In the long run", table));
  }

  private double chosenKeepWarm(WarmPool pool) {
    if (maxColdStarts == null) {
      return keepWarm == null ? DEFAULT_KEEP_WARM : keepWarm;
    }
    return pool.leastKeepWarm(maxColdStarts)
        .orElseThrow(
            () ->
                new BadInputException(
                    "no keep-warm time meets that goal: 30 days leave "
                        + Format.percent(
                            pool.steadyState(WarmPool.KEEP_WARM_LIMIT).coldStartProbability())
                        + " cold starts"));
  }

  private Plan plan(double time, PoolPrediction pool) {
    return new Plan(
        time, pool, price * (pool.meanRunning() + pool.meanIdle()), price * pool.meanRunning());
  }

  private TextTable facts(Plan plan) {
    PoolPrediction pool = plan.pool();
    var facts = new TextTable().row("Keep warm", Format.duration(plan.keepWarm()));
    if (after != null) {
      facts.row("After", Format.duration(after) + ", from " + initial + " instances");
    }
    return facts
        .row("Cold starts", Format.percent(pool.coldStartProbability()))
        .row("Rejected", Format.percent(pool.rejectionProbability()))
        .row("Warm instances", pool.meanInstances())
        .row("Running", Format.number(pool.meanRunning()) + ", cold starts included")
        .row("Idle", pool.meanIdle())
        .row("Utilization", Format.percent(pool.utilization()))
        .row("Mean response time", Format.duration(pool.meanResponseTime()))
        .row(
            "Cost an hour",
            Format.number(plan.costPerHour())
                + ", of which running "
                + Format.number(plan.billedCostPerHour()));
  }

  private static TextTable tradeOff(List<Plan> plans, double chosen) {
    var table =
        new TextTable(
            "Keep warm",
            "Cold starts",
            "Instances",
            "Utilization",
            "Response time",
            "Cost an hour",
            "");
    for (Plan plan : plans) {
      table.row(
          Format.duration(plan.keepWarm()),
          Format.percent(plan.pool().coldStartProbability()),
          plan.pool().meanInstances(),
          Format.percent(plan.pool().utilization()),
          Format.duration(plan.pool().meanResponseTime()),
          plan.costPerHour(),
          plan.keepWarm() == chosen ? "<" : "");
    }
    return table;
  }

  private Report plots(WarmPool pool, List<Plan> plans, double chosen) {
    var page = new Report("Keep-warm time at " + Format.number(rate) + " requests/s");
    if (after != null && after > 0) {
      double[] times = Sweep.even(0, after, 25);
      double[] instances =
          Arrays.stream(times)
              .map(time -> pool.after(time, initial, chosen).meanInstances())
              .toArray();
      page.plot(
          new Plot("After the start", Axis.seconds("Time"), Axis.number("Warm instances"))
              .line("instances", times, instances));
    }
    return page.plot(
            sweep(
                    Axis.ratio("Cold starts").log(),
                    plans,
                    plan -> plan.pool().coldStartProbability(),
                    chosen)
                .level("goal", maxColdStarts == null ? Double.NaN : maxColdStarts))
        .plot(
            sweep(
                Axis.seconds("Mean response time"),
                plans,
                plan -> plan.pool().meanResponseTime(),
                chosen))
        .plot(sweep(Axis.ratio("Utilization"), plans, plan -> plan.pool().utilization(), chosen))
        .plot(
            sweep(
                Axis.number("Warm instances"), plans, plan -> plan.pool().meanInstances(), chosen))
        .plot(
            sweep(Axis.number("Cost an hour"), plans, Plan::costPerHour, chosen)
                .dashed(
                    "running only",
                    Sweep.column(plans, Plan::keepWarm),
                    Sweep.column(plans, Plan::billedCostPerHour)));
  }

  private static Plot sweep(
      Axis axis, List<Plan> plans, ToDoubleFunction<Plan> value, double chosen) {
    return new Plot(axis.label(), Axis.seconds("Keep-warm time").log(), axis)
        .line(axis.label(), Sweep.column(plans, Plan::keepWarm), Sweep.column(plans, value))
        .marker("chosen", chosen);
  }
}
