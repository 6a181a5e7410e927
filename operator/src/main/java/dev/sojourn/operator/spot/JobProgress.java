package dev.sojourn.operator.spot;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.Amounts;
import dev.sojourn.crds.SpotJob;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.objects.Ownership;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.batch.v1.JobCondition;
import io.fabric8.kubernetes.api.model.batch.v1.JobStatus;
import java.util.Optional;
import java.util.Set;

/** Reads a batch Job's status. */
record JobProgress(Job job) {
  /** Empty unless the spot job has a Job of its own. */
  static Optional<JobProgress> of(SpotJob spot, Cache<Job> jobs) {
    return jobs.get(Cache.key(spot)).filter(job -> Ownership.owns(spot, job)).map(JobProgress::new);
  }

  Auction.Entry entry(SpotJob spot) {
    Amounts worker = Amounts.requestedBy(job.getSpec().getTemplate().getSpec());
    return new Auction.Entry(worker, wanted(spot), granted(), present());
  }

  /** The workers that it could keep busy. */
  int wanted(SpotJob spot) {
    return Math.min(spot.getSpec().workers(), remaining());
  }

  int granted() {
    return requireNonNullElse(job.getSpec().getParallelism(), 0);
  }

  int succeeded() {
    return requireNonNullElse(status().getSucceeded(), 0);
  }

  int failed() {
    return requireNonNullElse(status().getFailed(), 0);
  }

  /** Pods that hold room, stopping ones too. */
  int present() {
    return requireNonNullElse(status().getActive(), 0)
        + requireNonNullElse(status().getTerminating(), 0);
  }

  /** Tasks that have neither succeeded nor run out of retries. */
  int remaining() {
    int givenUp = 0;
    for (String range : requireNonNullElse(status().getFailedIndexes(), "").split(",", -1)) {
      if (!range.isEmpty()) {
        String[] ends = range.split("-", -1);
        givenUp += Integer.parseInt(ends[ends.length - 1]) - Integer.parseInt(ends[0]) + 1;
      }
    }
    return job.getSpec().getCompletions() - succeeded() - givenUp;
  }

  /** The condition Complete or Failed, once it is true. */
  Optional<JobCondition> ending() {
    return status().getConditions().stream()
        .filter(condition -> "True".equals(condition.getStatus()))
        .filter(condition -> Set.of("Complete", "Failed").contains(condition.getType()))
        .findFirst();
  }

  private JobStatus status() {
    return requireNonNullElse(job.getStatus(), new JobStatus());
  }
}
