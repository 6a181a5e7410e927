package dev.sojourn.benchmarks.scenarios;

import static dev.sojourn.benchmarks.Markdown.cell;
import static dev.sojourn.benchmarks.scenarios.Traffic.poisson;
import static dev.sojourn.cli.output.Format.percent;

import dev.sojourn.benchmarks.scenarios.Calls.Call;
import dev.sojourn.benchmarks.scenarios.Scenario.Verdict;
import dev.sojourn.cli.load.Misses;
import java.io.IOException;
import java.util.List;

/** Functions whose answers, or whose callers' requests, come in pieces. */
final class Streams {
  static final List<Scenario> SCENARIOS =
      List.of(
          new Scenario(
              "37",
              "An event stream",
              "At most 5% of first tokens are late, on at most 7 pods",
              125,
              Streams::tokens),
          new Scenario(
              "38",
              "The head at once, the body at the end",
              "The reported share is the callers' own",
              70,
              Streams::earlyHead),
          new Scenario(
              "43a",
              "30 slow uploads at once",
              "Ordinary requests are on time again within one pod start",
              70,
              Streams::slowUploads),
          new Scenario(
              "43b",
              "300 event streams at once",
              "Ordinary requests are on time again within one pod start",
              70,
              Streams::manyStreams));

  private static final Sample QUICK =
      Sample.of("WAIT=20ms SHARED=true START_DELAY=3s", "slo: {latency: 500ms}");
  private static final double QUICK_SLO = 0.5;
  private static final double BURST_TIME = 30;
  private static final Traffic ORDINARY = poisson("/", QUICK_SLO, 10, 0, 60);

  private Streams() {}

  private static Verdict tokens(Trial trial) throws IOException {
    trial.start(
        Sample.of("WAIT=300ms SHARED=true TOKENS=21 TOKEN_TIME=100ms", "slo: {latency: 1.5s}"));
    trial.begin(poisson("/", 1.5, 10, 0, 120));
    Misses misses = trial.awaitEnd().misses();
    return new Verdict(
        misses.meet(0.95) && trial.sojourn.mostPods() <= 7, percent(misses.ratio()) + " were late");
  }

  private static Verdict earlyHead(Trial trial) throws IOException {
    trial.start(Sample.of("WAIT=exp:1.5s EARLY_HEAD=true", "slo: {latency: 2s}"));
    trial.begin(poisson("/", 2, 5, 0, 60));
    Misses callers = trial.awaitEnd().misses();
    Misses reported = trial.sojourn.misses();
    return new Verdict(
        Result.agree(reported, callers),
        cell(
            "%d of %d were late; %d of %d reported",
            callers.missed(), callers.judged(), reported.missed(), reported.judged()));
  }

  private static Verdict slowUploads(Trial trial) throws IOException {
    double podStart = trial.start(QUICK);
    trial.begin(ORDINARY);
    trial.awaitTime(BURST_TIME);
    for (int i = 0; i < 30; i++) {
      // Were they to end in the same instant too, their work would be a second burst.
      int seconds = 15 + i / 3;
      trial.call(
          () -> new Call("/upload", QUICK_SLO, SlowUpload.send(trial.url(), BURST_TIME, seconds)));
    }
    return recovery(trial, podStart);
  }

  private static Verdict manyStreams(Trial trial) throws IOException {
    double podStart = trial.start(QUICK);
    trial.begin(
        ORDINARY, Traffic.atOnce("/?wait=0s&tokens=21&token_time=1s", QUICK_SLO, 300, BURST_TIME));
    return recovery(trial, podStart);
  }

  private static Verdict recovery(Trial trial, double podStart) {
    Calls calls = trial.awaitEnd();
    double stall = calls.to(ORDINARY.path()).where(Call::missed).lastAfter(BURST_TIME);
    Calls burst = calls.where(call -> !call.path().equals(ORDINARY.path()));
    return new Verdict(
        stall <= podStart,
        cell(
            "Late for %.1f s; a pod starts in %.1f s; %d of the %d were served",
            stall, podStart, burst.where(call -> call.status() == 200).count(), burst.count()));
  }
}
