package dev.sojourn.benchmarks.scenarios;

import static dev.sojourn.benchmarks.Markdown.cell;
import static dev.sojourn.benchmarks.scenarios.Traffic.poisson;
import static dev.sojourn.cli.output.Format.percent;

import dev.sojourn.benchmarks.scenarios.Scenario.Verdict;
import dev.sojourn.cli.load.Misses;
import dev.sojourn.simulator.arrival.RequestTimes;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Functions for which the plain signs of load point to the wrong number of pods. */
final class Scaling {
  static final List<Scenario> SCENARIOS =
      List.of(
          new Scenario(
              "39",
              "A database is the bottleneck",
              "At most 10 pods, and the reason says that more pods do not help",
              80,
              Scaling::bottleneck),
          new Scenario(
              "40",
              "Four long jobs after quick calls",
              "All four are on time",
              55,
              Scaling::longJobs),
          new Scenario("41a", "A first waking", "At most 4 pods", 50, Scaling::firstWaking),
          new Scenario(
              "41b", "Pods that never get ready", "At most 4 pods", 95, Scaling::neverReady),
          new Scenario(
              "42",
              "A quick path and a slow one",
              "Each class holds its own SLO",
              125,
              Scaling::classes));

  private static final String SLO = "slo: {latency: 1s}";
  private static final String ONE_AT_A_TIME = "scaling: {concurrency: 1}";
  private static final Pattern NO_HELP =
      Pattern.compile("(?i)pods (do|did|would|will) not help|bottleneck is elsewhere");

  private Scaling() {}

  private static Verdict bottleneck(Trial trial) throws IOException {
    try (DatabaseProcess database = new DatabaseProcess(2, "100ms")) {
      trial.start(Sample.of("WAIT=100ms SHARED=true SHARED_DATABASE=" + database.url(), SLO));
      trial.begin(poisson("/", 1, 23, 0, 60));
      trial.awaitEnd();
    }
    String reason = trial.sojourn.stateAt(60).reason();
    return new Verdict(
        trial.sojourn.mostPods() <= 10 && NO_HELP.matcher(reason).find(),
        "The reason after a minute: \"" + reason + "\"");
  }

  private static Verdict longJobs(Trial trial) throws IOException {
    String job = "/?wait=20s";
    trial.start(Sample.of("WAIT=50ms", "slo: {latency: 30s}", ONE_AT_A_TIME));
    trial.begin(
        new Traffic(
            "/", 30, new RequestTimes(IntStream.range(0, 20).asDoubleStream().toArray(), 20)),
        Traffic.atOnce(job, 30, 4, 20));
    Calls jobs = trial.awaitEnd().to(job);
    int onTime = jobs.where(call -> !call.missed()).count();
    return new Verdict(
        onTime == 4,
        cell(
            "%d on time; the last ended after %.1f s",
            onTime,
            jobs.all().stream().mapToDouble(call -> call.observation().end()).max().orElseThrow()));
  }

  private static Verdict firstWaking(Trial trial) throws IOException {
    trial.wake(
        Sample.of("WAIT=100ms START_DELAY=10s", SLO, ONE_AT_A_TIME), poisson("/", 1, 3, 0, 45));
    return fewPods(trial);
  }

  private static Verdict neverReady(Trial trial) throws IOException {
    trial.wake(Sample.of("START_DELAY=never", SLO, ONE_AT_A_TIME), poisson("/", 1, 20, 0, 60));
    return fewPods(trial);
  }

  private static Verdict fewPods(Trial trial) {
    Calls calls = trial.awaitEnd();
    int pods = trial.sojourn.mostPods();
    return new Verdict(
        pods <= 4,
        cell(
            "%d pods; %d of %d requests were served",
            pods, calls.where(call -> call.status() == 200).count(), calls.count()));
  }

  private static Verdict classes(Trial trial) throws IOException {
    String report = "/report?wait=800ms";
    trial.start(
        Sample.of(
            "WAIT=10ms SHARED=true",
            "slo: {latency: 200ms}",
            "requestClasses: [{name: report, pathPrefix: /report, slo: {latency: 2s}}]"));
    trial.begin(poisson("/", 0.2, 12, 0, 120), poisson(report, 2, 2, 0, 120));
    Calls calls = trial.awaitEnd();
    Misses quick = calls.to("/").misses();
    Misses slow = calls.to(report).misses();
    return new Verdict(
        quick.meet(0.95) && slow.meet(0.95),
        cell(
            "%s of the quick and %s of the slow missed",
            percent(quick.ratio()), percent(slow.ratio())));
  }
}
