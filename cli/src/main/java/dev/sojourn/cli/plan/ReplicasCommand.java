package dev.sojourn.cli.plan;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.sojourn.cli.input.Seconds;
import dev.sojourn.cli.input.Slo;
import dev.sojourn.cli.output.Format;
import dev.sojourn.cli.output.OutputOption;
import dev.sojourn.cli.output.TextTable;
import dev.sojourn.cli.report.Axis;
import dev.sojourn.cli.report.Plot;
import dev.sojourn.cli.report.Report;
import dev.sojourn.cli.report.ReportOption;
import dev.sojourn.queueing.replicas.ObservedMetric;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "replicas",
    description =
        "Predict the pods and latency of a scaling target under a steady load, or find the cheapest target that meets an SLO.",
    footer = {
      "  sojourn plan replicas --rate 100 --service-time lognormal:100ms,0.5 --slo 300ms@95",
      "  sojourn plan replicas --rate 20 --target 2 --metric-curve 0.76,0.49 --latency-curve 1.2,0.08,0.08"
    })
final class ReplicasCommand implements Runnable {
  private static final double KNATIVE_WINDOW = 60;

  record Result(@JsonUnwrapped ReplicaPlan plan, Metric metric, List<ReplicaPlan> tradeOff) {}

  @Option(
      names = "--rate",
      required = true,
      paramLabel = "N",
      converter = Flags.Positive.class,
      description = "Requests a second.")
  private double rate;

  @Mixin private WorkloadOptions function = new WorkloadOptions();

  @Option(
      names = "--target",
      paramLabel = "N",
      converter = Flags.Positive.class,
      description = "The metric's target for each pod, before --utilization.")
  private @Nullable Double target;

  @Option(
      names = "--slo",
      paramLabel = "LATENCY@PERCENTILE",
      description = "Without --target, find the cheapest that meets this.")
  private @Nullable Slo slo;

  @Option(
      names = "--metric",
      paramLabel = "concurrency|rps",
      description = "What is scaled on (default: rps with --service-time, else concurrency).")
  private @Nullable Metric metric;

  @Option(
      names = "--utilization",
      paramLabel = "SHARE",
      converter = Flags.Share.class,
      description = "The share of the target that the autoscaler aims at (default: 0.7).")
  private double utilization = 0.7;

  @Option(names = "--min-replicas", paramLabel = "N", description = "Default: 1.")
  private int minReplicas = 1;

  @Option(names = "--max-replicas", paramLabel = "N", description = "Default: 1000.")
  private int maxReplicas = 1000;

  @Option(
      names = "--pod-start",
      paramLabel = "DURATION",
      converter = Seconds.class,
      description = "Mean time from order to ready (default: 1s).")
  private double podStart = 1;

  @Option(
      names = "--noise",
      paramLabel = "SHARE",
      converter = Flags.Share.class,
      description =
          "The observed metric's standard deviation over its mean (default: that of Poisson arrivals counted for a minute).")
  private @Nullable Double noise;

  @Mixin private OutputOption output = new OutputOption();
  @Mixin private ReportOption report = new ReportOption();

  @Override
  public void run() {
    Flags.refuseIf(utilization == 0, "--utilization must be above 0");
    Metric scaledOn = metric == null ? function.defaultMetric() : metric;
    Workload workload = function.workload(scaledOn);
    var planner =
        new ReplicaPlanner(
            workload,
            rate,
            scaledOn,
            noise == null ? ObservedMetric.poissonNoise(rate, KNATIVE_WINDOW) : noise,
            new ReplicaPlanner.Scaling(utilization, minReplicas, maxReplicas, podStart),
            slo);
    ReplicaPlan plan;
    if (target != null) {
      plan = planner.at(target);
    } else {
      plan = slo == null ? ReplicaPlan.NONE : planner.cheapest(slo);
    }
    var result = new Result(plan, scaledOn, planner.tradeOff(plan.target()));
    TextTable facts = facts(result);
    TextTable tradeOff = tradeOff(result);
    output.print(result, (facts + "\n" + tradeOff).stripLeading());
    noteLimits(workload, plan);
    report.write(() -> plots(result).table("Chosen target", facts).table("Trade-off", tradeOff));
  }

  private TextTable facts(Result result) {
    ReplicaPlan plan = result.plan();
    var facts = new TextTable();
    if (Double.isNaN(plan.target())) {
      return facts.row("Give --target or --slo to choose among these targets.");
    }
    String aim = Format.number(plan.target() * utilization);
    facts
        .row(
            "Target",
            Format.number(plan.target())
                + " "
                + result.metric().unit
                + " for each pod (aiming at "
                + aim
                + ")")
        .row(
            "Mean replicas",
            Format.number(plan.meanReplicas())
                + " ready, "
                + Format.number(plan.meanOrdered())
                + " ordered")
        .row("Mean concurrency", Format.number(plan.meanConcurrency()) + " for each pod")
        .row("Mean latency", Format.duration(plan.meanLatency()));
    return slo == null ? facts : facts.row("SLO", plan.meets(slo) ? "met" : "missed");
  }

  private static TextTable tradeOff(Result result) {
    var table =
        new TextTable(
            "Target", "Ready", "Ordered", "Concurrency", "Mean latency", "SLO misses", "");
    for (ReplicaPlan plan : result.tradeOff()) {
      table.row(
          plan.target(),
          plan.meanReplicas(),
          plan.meanOrdered(),
          plan.meanConcurrency(),
          Format.duration(plan.meanLatency()),
          Format.percent(plan.missRatio()),
          plan.target() == result.plan().target() ? "<" : "");
    }
    return table;
  }

  private void noteLimits(Workload workload, ReplicaPlan plan) {
    if (slo != null && Double.isNaN(plan.missRatio())) {
      output.note("A curve gives only the mean latency, so the SLO was applied to the mean.");
    }
    if (rate / plan.meanReplicas() > workload.knownRatePerPod()) {
      output.note(
          "The profile ends at "
              + Format.number(workload.knownRatePerPod())
              + " requests/s for each pod; this plan extrapolates.");
    }
    if (plan.meanOrdered() > maxReplicas - 0.01) {
      output.note("The order stays at --max-replicas " + maxReplicas + ".");
    }
  }

  private Report plots(Result result) {
    double[] targets = Sweep.column(result.tradeOff(), ReplicaPlan::target);
    double[] replicas = Sweep.column(result.tradeOff(), ReplicaPlan::meanReplicas);
    double[] latencies = Sweep.column(result.tradeOff(), ReplicaPlan::meanLatency);
    Axis targetAxis = Axis.number("Target (" + result.metric().unit + " for each pod)");
    Axis pods = Axis.number("Mean replicas");
    Axis latency = Axis.seconds("Mean latency");
    double chosen = result.plan().target();
    Report page =
        new Report("Replicas and latency at " + Format.number(rate) + " requests/s")
            .paragraph("A curve of latency ends where the pods can no longer keep up.");
    double[] misses = Sweep.column(result.tradeOff(), ReplicaPlan::missRatio);
    if (slo != null && !Double.isNaN(misses[0])) {
      page.plot(
          new Plot("SLO misses", targetAxis, Axis.ratio("Requests").log())
              .line("misses", targets, misses)
              .level("error budget", 1 - slo.quantile())
              .marker("chosen", chosen));
    }
    return page.plot(
            new Plot("Cost", targetAxis, pods)
                .line("replicas", targets, replicas)
                .marker("chosen", chosen))
        .plot(
            new Plot("Latency", targetAxis, latency)
                .line("latency", targets, latencies)
                .marker("chosen", chosen))
        .plot(
            new Plot("What more pods buy", pods, latency)
                .line("latency", replicas, latencies)
                .marker("chosen", result.plan().meanReplicas()));
  }
}
