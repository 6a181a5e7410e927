package dev.sojourn.cli.simulate;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import dev.sojourn.simulator.cluster.Outcome;
import dev.sojourn.simulator.cluster.Score;
import dev.sojourn.simulator.study.Estimate;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One entry of the JSON output; docs/simulator.md describes each key. Figures are means over the
 * replications.
 */
record Result(
    String policy,
    @JsonInclude(Include.NON_NULL) @Nullable Swept sweep,
    @JsonInclude(Include.ALWAYS) @Nullable Double target,
    int minReplicas,
    @JsonInclude(Include.ALWAYS) @Nullable Double hold,
    int concurrency,
    boolean tuned,
    double meanReplicas,
    double missRatio,
    double windowsMet,
    double coldStartProbability,
    boolean sloMet,
    boolean sloHeld,
    long requests,
    double failureRatio,
    double meanLatency,
    double p50,
    double p95,
    double p99,
    double meanBatchSize,
    double podSeconds,
    double meanRunning,
    double meanIdle,
    double podStarts,
    double meanLifespan,
    List<Double> replicaDistribution,
    @JsonInclude(Include.NON_NULL) @Nullable Double cost,
    @JsonInclude(Include.NON_NULL) @Nullable HalfWidths confidence95,
    @JsonInclude(Include.NON_NULL) @Nullable String remark,
    @JsonInclude(Include.NON_EMPTY) List<Moment> timeline) {

  record Swept(String name, String value) {}

  record HalfWidths(
      double meanReplicas, double missRatio, double windowsMet, double coldStartProbability) {}

  record Moment(
      double time,
      double rate,
      double missRatio,
      double replicas,
      double replicasConfidence95,
      double ready) {}

  static Result of(Runs runs, @Nullable Swept sweep, Prices prices, boolean withTimeline) {
    Score score = runs.score();
    double running = runs.mean(run -> run.pods().meanBusy());
    return new Result(
        runs.policy().label(),
        sweep,
        runs.target(),
        runs.scenario().limits().minReplicas(),
        runs.hold(),
        runs.scenario().limits().concurrency(),
        runs.tuned(),
        score.meanReplicas(),
        score.missRatio(),
        score.windowsMet(),
        runs.mean(run -> run.requests().coldStartProbability()),
        runs.scenario().objective().isMetBy(score),
        runs.scenario().objective().isHeldBy(score),
        Math.round(runs.mean(run -> (double) run.requests().count())),
        runs.mean(run -> run.requests().failureRatio()),
        runs.mean(run -> run.requests().meanLatency()),
        runs.mean(run -> run.requests().p50()),
        runs.mean(run -> run.requests().p95()),
        runs.mean(run -> run.requests().p99()),
        runs.mean(run -> run.requests().meanBatchSize()),
        runs.mean(run -> run.pods().podSeconds()),
        running,
        score.meanReplicas() - running,
        runs.mean(run -> (double) run.pods().started()),
        runs.mean(run -> run.pods().meanLifespan()),
        distribution(runs),
        prices.given() ? runs.mean(prices::cost) : null,
        runs.outcomes().size() > 1 ? halfWidths(runs) : null,
        runs.remark(),
        withTimeline ? timeline(runs) : List.of());
  }

  static List<Moment> timeline(Runs runs) {
    return IntStream.range(0, runs.outcomes().get(0).timeline().size())
        .mapToObj(step -> moment(runs, step))
        .toList();
  }

  private static Moment moment(Runs runs, int step) {
    Estimate replicas = runs.estimate(run -> run.timeline().get(step).ordered());
    return new Moment(
        runs.outcomes().get(0).timeline().get(step).time(),
        runs.mean(run -> run.timeline().get(step).rate()),
        runs.mean(run -> run.timeline().get(step).missRatio()),
        replicas.mean(),
        replicas.halfWidth(),
        runs.mean(run -> run.timeline().get(step).ready()));
  }

  private static HalfWidths halfWidths(Runs runs) {
    return new HalfWidths(
        runs.estimate(run -> run.score().meanReplicas()).halfWidth(),
        runs.estimate(run -> run.score().missRatio()).halfWidth(),
        runs.estimate(run -> run.score().windowsMet()).halfWidth(),
        runs.estimate(run -> run.requests().coldStartProbability()).halfWidth());
  }

  private static List<Double> distribution(Runs runs) {
    int counts =
        runs.outcomes().stream().mapToInt(run -> run.pods().timeShares().size()).max().orElse(0);
    return IntStream.range(0, counts).mapToObj(pods -> runs.mean(run -> share(run, pods))).toList();
  }

  private static double share(Outcome run, int pods) {
    List<Double> shares = run.pods().timeShares();
    return pods < shares.size() ? shares.get(pods) : 0;
  }
}
