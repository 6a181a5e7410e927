package dev.sojourn.autoscaler.learn;

import dev.sojourn.autoscaler.Profile;
import dev.sojourn.autoscaler.Sharing;

/**
 * How one pod serves. Times are seconds, for a request that has the pod to itself.
 *
 * @param serviceTime the mean
 * @param leastLatency the SLO's quantile, which no number of pods can better
 */
public record ServiceModel(double serviceTime, double cv, double leastLatency, Sharing sharing) {
  Profile.Speed speed() {
    return new Profile.Speed(serviceTime, cv, sharing.parallelism(), sharing.contention());
  }

  ServiceModel slowedBy(double factor) {
    return new ServiceModel(serviceTime * factor, cv, leastLatency * factor, sharing);
  }

  /** Requests a second that a pod completes while it holds this many. */
  public double throughput(double concurrency) {
    return sharing.speedup(concurrency) / serviceTime;
  }
}
