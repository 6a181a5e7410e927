package dev.sojourn.cli.simulate;

import static java.util.Objects.requireNonNull;

import dev.sojourn.cli.report.Axis;
import dev.sojourn.cli.report.Plot;
import dev.sojourn.cli.report.Report;
import dev.sojourn.cli.simulate.Result.Moment;
import dev.sojourn.crds.Durations;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Plots against time for one scenario, or against the swept value for several. */
final class SimulationReport {
  private static final Axis TIME = Axis.seconds("Time");
  private static final Axis PODS = Axis.number("Pods");

  private SimulationReport() {}

  static Report of(String function, String setting, List<Runs> runs, List<Result> results) {
    Report report = new Report("Simulation of " + function).paragraph(setting);
    report.table("Results", Summary.table(results));
    Summary.remarks(results).forEach(report::paragraph);
    report.paragraph(
        "Pods count from their order to the end of their stopping. The SLO is held when it is met"
            + " overall and in 90% of the five-minute windows.");
    if (results.get(0).sweep() == null) {
      return overTime(report, runs).plot(distribution(results));
    }
    return report
        .plot(swept("Mean pods", PODS, results, Result::meanReplicas))
        .plot(swept("SLO misses", Axis.ratio("Requests"), results, Result::missRatio))
        .plot(swept("Cold starts", Axis.ratio("Requests"), results, Result::coldStartProbability));
  }

  private static Report overTime(Report report, List<Runs> all) {
    List<Moment> first = Result.timeline(all.get(0));
    double[] time = values(first, Moment::time);
    Plot pods = new Plot("Pods ordered", TIME, PODS);
    Plot misses = new Plot("SLO misses", TIME, Axis.ratio("Requests"));
    for (Runs runs : all) {
      List<Moment> moments = Result.timeline(runs);
      pods.steps(runs.policy().label(), time, values(moments, Moment::replicas));
      misses.line(runs.policy().label(), time, values(moments, Moment::missRatio));
    }
    if (all.size() == 1 && all.get(0).outcomes().size() > 1) {
      pods.dashed(
          "95% upper", time, values(first, at -> at.replicas() + at.replicasConfidence95()));
      pods.dashed(
          "95% lower", time, values(first, at -> at.replicas() - at.replicasConfidence95()));
    }
    return report
        .plot(
            new Plot("Traffic", TIME, Axis.number("Requests a second"))
                .line("arrivals", time, values(first, Moment::rate)))
        .plot(pods)
        .plot(misses.level("error budget", all.get(0).scenario().objective().errorBudget()));
  }

  private static Plot distribution(List<Result> results) {
    Plot plot = new Plot("Time spent at each pod count", PODS, Axis.ratio("Time"));
    for (Result result : results) {
      double[] shares = values(result.replicaDistribution(), Double::doubleValue);
      plot.line(
          result.policy(), IntStream.range(0, shares.length).asDoubleStream().toArray(), shares);
    }
    return plot;
  }

  private static Plot swept(
      String title, Axis vertical, List<Result> results, ToDoubleFunction<Result> figure) {
    String name = requireNonNull(results.get(0).sweep()).name();
    List<String> texts =
        results.stream().map(result -> requireNonNull(result.sweep()).value()).distinct().toList();
    Axis horizontal = Axis.number(name + ", in the order of the table");
    ToDoubleFunction<String> position = text -> texts.indexOf(text) + 1;
    if (texts.stream().allMatch(text -> text.matches("\\d+(\\.\\d+)?"))) {
      horizontal = Axis.number(name);
      position = Double::parseDouble;
    } else if (texts.stream().allMatch(Durations::isValid)) {
      horizontal = Axis.seconds(name);
      position = Durations::seconds;
    }
    Plot plot = new Plot(title, horizontal, vertical);
    for (String policy : results.stream().map(Result::policy).distinct().toList()) {
      List<Result> own = results.stream().filter(each -> each.policy().equals(policy)).toList();
      plot.line(policy, values(texts, position), values(own, figure));
    }
    return plot;
  }

  private static <T> double[] values(List<T> items, ToDoubleFunction<T> value) {
    return items.stream().mapToDouble(value).toArray();
  }
}
