package dev.sojourn.benchmarks.rollouts;

import dev.sojourn.autoscaler.RolloutSettings;
import dev.sojourn.autoscaler.RolloutSettings.Strategy;
import dev.sojourn.autoscaler.ScalingMode;
import dev.sojourn.autoscaler.rollout.Rollout;
import dev.sojourn.benchmarks.Markdown;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.arrival.RateSeries;
import dev.sojourn.simulator.cluster.Fault;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Objective;
import dev.sojourn.simulator.cluster.Pod;
import dev.sojourn.simulator.cluster.PodModel;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Simulation;
import dev.sojourn.simulator.cluster.Status;
import dev.sojourn.simulator.platform.Releases;
import dev.sojourn.simulator.platform.SojournPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/**
 * Simulates rollouts of good and bad templates. The first argument is the number of guarded
 * rollouts for each row, 1,000 unless given. Pods are scaled in mode Target, or with a second
 * argument "model" in mode Model, whose planning takes most of a run's time.
 */
public final class RolloutsBenchmark {
  private static final String NEW = "new";
  private static final int EDIT = 30;

  /** Seconds after the edit at which a bad template that still runs is taken to be noticed. */
  private static final int NOTICED = 600;

  private static final int LONGEST = 7200;
  private static final Fault FAILS = Fault.answer(Status.ERROR);

  private enum Method {
    GUARDED,
    FLAGGER,
    IMMEDIATE
  }

  /** {@code addedErrors} is the share of requests that the new template alone fails. */
  private record Case(String name, double addedErrors, List<Fault> both) {}

  /** Seconds are from the edit, to the promotion or the rollback. */
  private record Result(boolean refused, int seconds, double harmed) {}

  private RolloutsBenchmark() {}

  public static void main(String[] args) {
    int runs = args.length == 0 ? 1000 : Integer.parseInt(args[0]);
    ScalingMode mode =
        args.length > 1 && args[1].equals("model")
            ? new ScalingMode.Model()
            : new ScalingMode.Target(ScalingMode.Metric.REQUEST_RATE, 6);
    List<Fault> flawed = List.of(FAILS.forShare(0.02), Fault.slowDown(3).forShare(0.03));
    List<Case> cases =
        List.of(
            new Case("Equal", 0, List.of()),
            new Case("5% more errors", 0.05, List.of()),
            new Case("Only errors", 1, List.of()),
            new Case("Equal, flawed", 0, flawed),
            new Case("5% more errors, flawed", 0.05, flawed));
    System.out.println(
        Markdown.header(
            "New template",
            "Requests/s",
            "Refused",
            "Median seconds",
            "Harmed",
            "Flagger: refused",
            "Median seconds",
            "Harmed",
            "Immediate: harmed"));
    for (Case given : cases) {
      for (int rate : new int[] {1, 20, 200}) {
        List<Result> guarded =
            results(
                given,
                rate,
                mode,
                Method.GUARDED,
                given.addedErrors() == 1 ? Math.max(1, runs / 10) : runs);
        // The others run for minutes, and vary little at high rates.
        int fewer = Math.max(1, runs / (rate == 1 ? 10 : rate == 20 ? 50 : 200));
        List<Result> flagger = results(given, rate, mode, Method.FLAGGER, fewer);
        System.out.println(
            Markdown.cell(
                "| %s | %d | %s | %s | %.0f |",
                given.name(),
                rate,
                cells(guarded),
                cells(flagger),
                given.addedErrors() == 0
                    ? 0
                    : harmed(results(given, rate, mode, Method.IMMEDIATE, fewer))));
      }
    }
  }

  private static String cells(List<Result> results) {
    int[] seconds = results.stream().mapToInt(Result::seconds).sorted().toArray();
    return Markdown.cell(
        "%d of %d | %d | %.0f",
        results.stream().filter(Result::refused).count(),
        results.size(),
        seconds[seconds.length / 2],
        harmed(results));
  }

  private static double harmed(List<Result> results) {
    return results.stream().mapToDouble(Result::harmed).average().orElseThrow();
  }

  private static List<Result> results(
      Case given, int rate, ScalingMode mode, Method method, int runs) {
    List<Fault> faults = new ArrayList<>(given.both());
    if (given.addedErrors() > 0) {
      faults.add(FAILS.forShare(given.addedErrors()).inRevision(NEW));
    }
    PodModel pods =
        PodModel.cpuBound(Distribution.lognormal(0.1, 0.3), Distribution.fixed(5))
            .withFaults(faults.toArray(Fault[]::new));
    Scenario scenario =
        Scenario.running(
            RateSeries.steady(rate, EDIT + LONGEST),
            pods,
            new Limits(0, 100, 0, 30),
            new Objective(0.25, 0.95));
    RolloutSettings rollout =
        switch (method) {
          case GUARDED -> RolloutSettings.DEFAULT;
          case FLAGGER -> FlaggerSteps.FIRST_STEP;
          case IMMEDIATE -> RolloutSettings.of(Strategy.IMMEDIATE);
        };
    SojournPolicy sojourn =
        SojournPolicy.of(scenario)
            .withScaling(settings -> settings.withMode(mode).withRollout(rollout));
    return LongStream.rangeClosed(1, runs)
        .mapToObj(
            seed -> {
              var user =
                  new User(given, method == Method.FLAGGER ? new FlaggerSteps() : releases -> {});
              Simulation.runUntil(scenario, Releases.by(sojourn, user), seed, () -> user.done);
              return user.result;
            })
        .toList();
  }

  /** Edits the template, and watches until the rollout has ended, probation included. */
  private static final class User implements Consumer<Releases> {
    private final Case given;
    private final Consumer<Releases> steps;
    private Result result = new Result(false, 0, 0);
    private int promotedAfter;
    private boolean done;

    User(Case given, Consumer<Releases> steps) {
      this.given = given;
      this.steps = steps;
    }

    @Override
    public void accept(Releases releases) {
      int seconds = releases.second() - EDIT;
      if (seconds <= 0) {
        releases.edit(seconds == 0 ? NEW : Pod.FIRST_REVISION);
        return;
      }
      Rollout rollout = releases.rollout();
      boolean promoted = rollout.stable().equals(NEW);
      promotedAfter = promoted && promotedAfter == 0 ? seconds : promotedAfter;
      boolean ended = rollout.candidate() == null && rollout.probation() == null;
      boolean refused = ended && !promoted;
      done = refused || (ended && (given.addedErrors() == 0 || seconds >= NOTICED));
      result =
          new Result(
              refused,
              promoted ? promotedAfter : seconds,
              given.addedErrors() * (double) releases.tally(NEW).answers());
      steps.accept(releases);
    }
  }
}
