package dev.sojourn.benchmarks.scenarios;

import static dev.sojourn.benchmarks.Markdown.cell;
import static dev.sojourn.benchmarks.scenarios.Traffic.poisson;
import static dev.sojourn.cli.output.Format.percent;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.benchmarks.scenarios.Scenario.Verdict;
import dev.sojourn.cli.load.Misses;
import java.io.IOException;
import java.util.List;

/** Functions that fail, hang, shed or die. */
final class Faults {
  static final List<Scenario> SCENARIOS =
      List.of(
          new Scenario(
              "32",
              "All pods answer 500 for 25 s",
              "The misses are reported, the count holds, and at most 5% are late afterwards",
              150,
              Faults::outage),
          new Scenario(
              "33",
              "One of four pods answers 503",
              "After 5 s it gets under 2%; it is replaced",
              95,
              Faults::failingPod),
          new Scenario(
              "34a",
              "One of three pods hangs; the load falls",
              "It is passed over and replaced within two timeouts",
              140,
              Faults::hungPodAmongOthers),
          new Scenario(
              "34b",
              "The only pod hangs",
              "It is passed over and replaced within two timeouts",
              105,
              Faults::hungOnlyPod),
          new Scenario(
              "35",
              "A pod sheds when it holds two",
              "At most 5% fail or are late, on at most 8 pods",
              125,
              Faults::shedding),
          new Scenario(
              "36",
              "A pod dies on its fifth request",
              "The limit is learned and kept; at most 5% after 40 s, on at most 6 pods",
              105,
              Faults::dying));

  private static final String SLO = "slo: {latency: 1s}";

  /** Twice the default of spec.timeout. */
  private static final double TWO_TIMEOUTS = 60;

  private Faults() {}

  /** The query makes every pod fail, also one that starts during the outage. */
  private static Verdict outage(Trial trial) throws IOException {
    double from = 90;
    double to = from + 25;
    trial.start(Sample.of("WAIT=200ms SHARED=true START_DELAY=10s", SLO));
    trial.begin(
        poisson("/", 1, 20, 0, from),
        poisson("/?fail=500", 1, 20, from, to),
        poisson("/", 1, 20, to, to + 20));
    Calls calls = trial.awaitEnd();
    int failed = calls.between(from, to).count();
    long reported = trial.sojourn.misses(from, to + 2).missed();
    int before = trial.sojourn.stateAt(from).replicas();
    int fewest = trial.sojourn.pods(from, to).getMin();
    Misses afterwards = calls.between(to, to + 20).misses();
    return new Verdict(
        reported >= failed && fewest >= before && afterwards.meet(0.95),
        cell(
            "%d misses reported for %d failures; %d pods before, at least %d during; %s late afterwards",
            reported, failed, before, fewest, percent(afterwards.ratio())));
  }

  private static Verdict failingPod(Trial trial) throws IOException {
    double end = 90;
    trial.start(Sample.of("WAIT=50ms SHARED=true SWITCHES=true", SLO, "scaling: {minReplicas: 4}"));
    trial.begin(poisson("/", 1, 40, 0, end));
    BrokenPod pod = BrokenPod.busiest(trial, 20, "fail=503");
    // Only while it is there: the time after its removal would dilute its share.
    Calls meanwhile =
        trial.awaitEnd().between(pod.since() + 5, pod.since() + pod.secondsToRemoval(trial));
    int its = meanwhile.where(call -> call.pod().equals(pod.name())).count();
    double share = (double) its / Math.max(1, meanwhile.count());
    int ready = trial.sojourn.stateAt(end).readyReplicas();
    return new Verdict(
        share < 0.02 && Double.isFinite(pod.secondsToRemoval(trial)) && ready >= 4,
        cell("It got %s; %s; %d ready at the end", percent(share), pod.fate(trial), ready));
  }

  private static Verdict hungPodAmongOthers(Trial trial) throws IOException {
    trial.start(Sample.of("WAIT=200ms SHARED=true SWITCHES=true", SLO));
    trial.begin(poisson("/", 1, 8, 0, 70), poisson("/", 1, 1, 70, 135));
    return hang(trial, 60);
  }

  private static Verdict hungOnlyPod(Trial trial) throws IOException {
    trial.start(Sample.of("WAIT=200ms SHARED=true SWITCHES=true", SLO));
    trial.begin(poisson("/", 1, 0.5, 0, 100));
    return hang(trial, 20);
  }

  private static Verdict hang(Trial trial, double time) throws IOException {
    BrokenPod pod = BrokenPod.busiest(trial, time, "hang");
    Calls failed = trial.awaitEnd().where(call -> call.status() != 200);
    double lastFailure = failed.lastAfter(pod.since());
    return new Verdict(
        pod.secondsToRemoval(trial) <= TWO_TIMEOUTS && lastFailure <= TWO_TIMEOUTS,
        cell(
            "1 of %d pods, %s; %d failed, the last sent after %.0f s",
            trial.sojourn.stateAt(time).readyReplicas(),
            pod.fate(trial),
            failed.count(),
            lastFailure));
  }

  private static Verdict shedding(Trial trial) throws IOException {
    trial.start(Sample.of("WAIT=200ms SHARED=true SHED_ABOVE=2", SLO));
    trial.begin(poisson("/", 1, 20, 0, 120));
    Calls calls = trial.awaitEnd();
    return new Verdict(
        calls.misses().meet(0.95) && trial.sojourn.mostPods() <= 8,
        cell(
            "%s failed or were late; %d were shed",
            percent(calls.misses().ratio()), calls.where(call -> call.status() == 503).count()));
  }

  private static Verdict dying(Trial trial) throws IOException {
    double learned = 40;
    double end = 100;
    trial.start(Sample.of("WAIT=400ms DIE_AT=5", SLO));
    trial.begin(poisson("/", 1, 15, 0, end));
    Misses misses = trial.awaitEnd().between(learned, end).misses();
    int limit =
        trial.sojourn.decisions(learned, end).stream()
            .mapToInt(Decision::concurrencyLimit)
            .max()
            .orElseThrow();
    int pods = trial.sojourn.pods(learned, end).getMax();
    return new Verdict(
        limit < 5 && misses.meet(0.95) && pods <= 6,
        cell(
            "%d deaths; after 40 s, %d deaths, a limit of at most %d, and %s missed on at most %d pods",
            trial.sojourn.deaths(0, end),
            trial.sojourn.deaths(learned, end),
            limit,
            percent(misses.ratio()),
            pods));
  }
}
