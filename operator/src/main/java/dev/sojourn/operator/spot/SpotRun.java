package dev.sojourn.operator.spot;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.SpotJob;
import dev.sojourn.crds.SpotJobStatus;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.pool.Figures;
import dev.sojourn.operator.reconcile.Conditions;
import dev.sojourn.operator.reconcile.Health;
import dev.sojourn.queueing.bidding.BidAdvisor;
import io.fabric8.kubernetes.api.model.batch.v1.JobCondition;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One spot job's bid, delay and status. It remembers what it wrote, as the watch may not have
 * brought that back yet.
 */
final class SpotRun {
  private final Api api;
  private SpotJob spot;
  private SpotJobStatus written;
  private Optional<JobProgress> progress = Optional.empty();
  private Instant now = Instant.EPOCH;
  private long bidGeneration;
  private @Nullable Double bid;
  private @Nullable Double expectedSlowdown;

  /** Seconds lost to waiting: each counts by the share of the wanted workers that was missing. */
  private double delay;

  private double missingShare;

  SpotRun(SpotJob spot, Api api) {
    this.api = api;
    this.spot = spot;
    written = requireNonNullElse(spot.getStatus(), SpotJobStatus.NONE);
    bidGeneration = written.observedGeneration();
    bid = written.bid();
    expectedSlowdown = written.expectedSlowdown();
    delay = written.delaySeconds();
  }

  static boolean finished(SpotJobStatus status) {
    return status.conditions().stream()
        .anyMatch(condition -> Set.of("Complete", "Failed").contains(condition.getType()));
  }

  boolean finished() {
    return finished(written);
  }

  boolean isOf(SpotJob other) {
    return spot.getMetadata().getUid().equals(other.getMetadata().getUid());
  }

  boolean hasFinishedTasks() {
    return written.succeeded() > 0;
  }

  /** Takes the job as it now stands. The bid is placed once for each spec, so it does not drift. */
  void update(
      SpotJob current, Optional<JobProgress> job, Optional<BidHistory> history, Instant time) {
    delay += missingShare * Math.max(0, Duration.between(now, time).toMillis() / 1000.0);
    spot = current;
    progress = job;
    now = time;
    long generation = spot.getMetadata().getGeneration();
    if (history.isPresent() && (bid == null || generation != bidGeneration)) {
      BidAdvisor advisor = history.get().advisor();
      Double target = spot.getSpec().targetSlowdown();
      bid =
          target == null
              ? spot.getSpec().bid()
              : Double.valueOf(Math.ceil(1000 * advisor.bidFor(target).orElse(1)) / 1000);
      expectedSlowdown = Figures.rounded(advisor.slowdown(bid()));
      bidGeneration = generation;
    }
  }

  void reportRunning(int workers, int wanted) {
    missingShare = wanted > 0 ? (double) (wanted - workers) / wanted : 0;
    write(
        workers == 0 && wanted > 0
            ? Health.reconciling("Waiting", "Functions and higher bids hold the pool's capacity.")
            : Health.ready("Running", workers + " of " + wanted + " workers are granted."),
        null,
        workers);
  }

  /** For a job that is not in the auction. That is no delay, as no bid would end it. */
  void reportIdle(Health cause) {
    missingShare = 0;
    write(cause, null, 0);
  }

  void fail(String reason, String message) {
    write(Health.stalled(reason, message), "Failed", 0);
  }

  void finish(JobCondition ending, Optional<BidHistory> history) {
    if (!"Complete".equals(ending.getType())) {
      fail("TasksFailed", String.valueOf(ending.getMessage()));
      return;
    }
    write(Health.ready("Complete", "All tasks have succeeded."), "Complete", 0);
    Duration response =
        Duration.between(
            Instant.parse(spot.getMetadata().getCreationTimestamp()),
            Instant.parse(ending.getLastTransitionTime()));
    history.ifPresent(jobsSoFar -> jobsSoFar.add(bid(), (double) response.toSeconds(), delay));
  }

  private double bid() {
    return requireNonNullElse(bid, 0.0);
  }

  /** The delay alone is no reason for a write, as it grows all the time while a job waits. */
  private void write(Health health, @Nullable String ending, int workers) {
    long generation = spot.getMetadata().getGeneration();
    var conditions = new Conditions(written.conditions(), generation, now).health(health);
    if (ending != null) {
      conditions.add(ending, "True", health.reason(), health.message());
    }
    int succeeded = progress.map(JobProgress::succeeded).orElse(written.succeeded());
    int failed = progress.map(JobProgress::failed).orElse(written.failed());
    DoubleFunction<SpotJobStatus> withDelay =
        seconds ->
            new SpotJobStatus(
                generation,
                conditions.list(),
                bid,
                expectedSlowdown,
                workers,
                succeeded,
                failed,
                seconds);
    if (!withDelay.apply(written.delaySeconds()).equals(written)) {
      SpotJobStatus status = withDelay.apply(Math.rint(delay * 10) / 10);
      api.replaceStatus(spot, status);
      written = status;
    }
  }
}
