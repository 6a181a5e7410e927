package dev.sojourn.autoscaler;

import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.queueing.replicas.PodQueue;

/**
 * What has been learned about a function, to store and to resume from. Times are in seconds.
 *
 * @param serviceTime the mean time of a request that has a pod to itself
 * @param serviceTimeCv the standard deviation of that time over its mean
 * @param parallelism how many requests a pod works on at once; further ones share its time
 * @param contention how much each further request slows the others even so, from 0 to 1
 * @param podStart from ordering a pod until it is ready
 * @param keepWarm the keep-warm time in force
 */
public record Profile(
    int version,
    double serviceTime,
    double serviceTimeCv,
    double parallelism,
    double contention,
    double podStart,
    double keepWarm) {
  public static final int VERSION = 1;

  public Profile {
    Check.that(version == VERSION, "the profile's version", Integer.toString(VERSION), version);
    Check.positive("serviceTime", serviceTime);
    Check.that(
        serviceTimeCv >= 0 && serviceTimeCv <= 1000,
        "serviceTimeCv",
        "from 0 to 1000",
        serviceTimeCv);
    Check.atLeast(1, "parallelism", parallelism);
    Check.that(contention >= 0 && contention <= 1, "contention", "from 0 to 1", contention);
    Check.positive("podStart", podStart);
    Check.atLeast(0, "keepWarm", keepWarm);
  }

  /** The queue of such pods, each holding at most {@code concurrencyLimit} requests. */
  public PodQueue queue(int concurrencyLimit) {
    return new PodQueue(
        Distribution.lognormal(serviceTime, serviceTimeCv),
        concurrencyLimit,
        new Sharing(parallelism, contention)::slowdown);
  }
}
