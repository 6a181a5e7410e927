package dev.sojourn.operator.spot;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.Amounts;
import dev.sojourn.crds.SpotJob;
import dev.sojourn.crds.SpotJobStatus;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.objects.Ownership;
import dev.sojourn.operator.pool.Figures;
import dev.sojourn.operator.reconcile.Conditions;
import dev.sojourn.operator.reconcile.Health;
import dev.sojourn.queueing.bidding.BidAdvisor;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.batch.v1.JobCondition;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One unfinished spot job: its bid, its Job and its status. */
final class SpotRun {
  /** What is in the way may be a policy or an object that is not watched. */
  private static final Duration RETRY = Duration.ofSeconds(30);

  private final Api api;
  private final Cache<Job> jobs;
  private SpotJob spot;
  private SpotJobStatus written;
  private long bidGeneration;
  private @Nullable Double bid;
  private @Nullable Double expectedSlowdown;
  private double delay;
  private Health refusal = Health.reconciling("Starting", "The Job is being created.");
  private Instant nextAttempt = Instant.EPOCH;

  SpotRun(SpotJob spot, Api api, Cache<Job> jobs) {
    this.api = api;
    this.jobs = jobs;
    this.spot = spot;
    written = requireNonNullElse(spot.getStatus(), SpotJobStatus.NONE);
    bidGeneration = written.observedGeneration();
    bid = written.bid();
    expectedSlowdown = written.expectedSlowdown();
    delay = written.delaySeconds();
  }

  boolean finished() {
    return written.conditions().stream()
        .anyMatch(condition -> Set.of("Complete", "Failed").contains(condition.getType()));
  }

  double bid() {
    return requireNonNullElse(bid, 0.0);
  }

  SpotJob spot() {
    return spot;
  }

  /** Takes the job as it now stands. The bid is placed once for each spec, so it does not drift. */
  void update(SpotJob current, Optional<BidHistory> history) {
    if (!current.getMetadata().getGeneration().equals(spot.getMetadata().getGeneration())) {
      nextAttempt = Instant.EPOCH;
    }
    spot = current;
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

  Optional<JobProgress> progress() {
    return jobs.get(Cache.key(spot)).filter(job -> Ownership.owns(spot, job)).map(JobProgress::new);
  }

  /** Creates the Job, unless that would run finished tasks again. */
  void start(Supplier<Job> desired, Instant now) {
    if (now.isAfter(nextAttempt)) {
      nextAttempt = now.plus(RETRY);
      try {
        Job job = desired.get();
        Optional<Job> found = api.fetch(job);
        if (found.isPresent() && !Ownership.owns(spot, found.get())) {
          refusal =
              Health.stalled(
                  "NameTaken", "A Job of this name exists and does not belong to this spot job.");
        } else if (found.isEmpty() && written.succeeded() > 0) {
          write(
              Health.stalled(
                  "JobDeleted", "The Job was deleted, and with it the record of finished tasks."),
              "Failed",
              0,
              now);
          return;
        } else if (found.isEmpty()) {
          api.apply(job);
          refusal = Health.reconciling("Starting", "The Job is being created.");
        }
      } catch (IllegalArgumentException e) {
        refusal = Health.stalled("InvalidTemplate", String.valueOf(e.getMessage()));
      } catch (KubernetesClientException e) {
        refusal = Health.afterFailedWrite(new Job(), e);
        nextAttempt = refusal.state() == Health.State.STALLED ? nextAttempt : now;
      }
    }
    write(refusal, null, 0, now);
  }

  Auction.Entry entry(JobProgress progress) {
    Amounts worker = Amounts.requestedBy(progress.job().getSpec().getTemplate().getSpec());
    return new Auction.Entry(worker, wanted(progress), progress.granted(), progress.present());
  }

  /** Sets the workers, {@code seconds} after they were last set. */
  void grant(JobProgress progress, int workers, double seconds, Instant now) {
    int wanted = wanted(progress);
    if (wanted > 0) {
      delay += seconds * Math.max(0, wanted - Math.max(workers, progress.granted())) / wanted;
      setWorkers(progress, workers);
    }
    write(
        workers == 0 && wanted > 0
            ? Health.reconciling("Waiting", "Functions and higher bids hold the pool's capacity.")
            : Health.ready("Running", workers + " of " + wanted + " workers are granted."),
        null,
        workers,
        now);
  }

  /** Stops the workers; finished tasks stay finished. */
  void hold(Health cause, Instant now) {
    progress().ifPresent(progress -> setWorkers(progress, 0));
    write(cause, null, 0, now);
  }

  void finish(JobCondition ending, Optional<BidHistory> history, Instant now) {
    if (!"Complete".equals(ending.getType())) {
      write(Health.stalled("TasksFailed", String.valueOf(ending.getMessage())), "Failed", 0, now);
      return;
    }
    write(Health.ready("Complete", "All tasks have succeeded."), "Complete", 0, now);
    Duration response =
        Duration.between(
            Instant.parse(spot.getMetadata().getCreationTimestamp()),
            Instant.parse(ending.getLastTransitionTime()));
    history.ifPresent(jobsSoFar -> jobsSoFar.add(bid(), (double) response.toSeconds(), delay));
  }

  private int wanted(JobProgress progress) {
    return Math.min(spot.getSpec().workers(), progress.remaining());
  }

  private void setWorkers(JobProgress progress, int workers) {
    if (workers != progress.granted()) {
      jobs.written(api.merge(progress.job(), Map.of("spec", Map.of("parallelism", workers))));
    }
  }

  /**
   * The delay alone is no reason for a write, or every waiting job would be written each second.
   */
  private void write(Health health, @Nullable String ending, int workers, Instant now) {
    long generation = spot.getMetadata().getGeneration();
    var conditions = new Conditions(written.conditions(), generation, now).health(health);
    if (ending != null) {
      conditions.add(ending, "True", health.reason(), health.message());
    }
    int succeeded = progress().map(JobProgress::succeeded).orElse(written.succeeded());
    int failed = progress().map(JobProgress::failed).orElse(written.failed());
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
