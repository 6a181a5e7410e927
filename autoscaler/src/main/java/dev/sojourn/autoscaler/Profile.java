package dev.sojourn.autoscaler;

import dev.sojourn.queueing.internal.Require;

/**
 * What has been learned about a function, to store and to resume from. Times are in seconds.
 *
 * @param serviceTime the mean time of a request that has a pod to itself
 * @param serviceTimeCv the standard deviation of that time over its mean
 * @param parallelism how many requests a pod works on at once; further ones share its time
 * @param contention how much each further request slows the others even so, from 0 to 1
 * @param podStart from ordering a pod until it is ready
 */
public record Profile(
    int version,
    double serviceTime,
    double serviceTimeCv,
    double parallelism,
    double contention,
    double podStart) {
  public static final int VERSION = 1;

  public Profile {
    Require.that(
        version == VERSION, "the profile's version must be " + VERSION + ", not " + version);
    Require.positive("serviceTime", serviceTime);
    Require.nonNegative("serviceTimeCv", serviceTimeCv);
    Require.that(
        parallelism >= 1 && Double.isFinite(parallelism),
        "parallelism must be 1 or more, not " + parallelism);
    Require.probability("contention", contention);
    Require.positive("podStart", podStart);
  }
}
