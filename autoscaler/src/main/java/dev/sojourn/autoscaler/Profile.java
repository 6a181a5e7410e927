package dev.sojourn.autoscaler;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.queueing.replicas.PodQueue;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What has been learned about a function, to store and to resume from. Times are in seconds. The
 * speed at the top level is that of the request class that brings the most work.
 *
 * @param version changes only if a reader of the earlier one would misread the profile
 * @param serviceTime the mean time of a request that has a pod to itself
 * @param serviceTimeCv the standard deviation of that time over its mean
 * @param parallelism how many requests a pod works on at once; further ones share its time
 * @param contention how much each further request slows the others even so, from 0 to 1
 * @param podStart from ordering a pod until it is ready
 * @param keepWarm the keep-warm time in force
 * @param minorVersion 1 if any of the later keys is present, which released readers pass over
 * @param warmUp from a pod's first request until it is at full speed
 * @param podLimit the most requests that a pod holds without shedding or dying
 * @param streamTime how long a request goes on holding its slot after its first byte
 * @param classes the speed of each request class, if the function has any
 */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record Profile(
    int version,
    double serviceTime,
    double serviceTimeCv,
    double parallelism,
    double contention,
    double podStart,
    double keepWarm,
    @Nullable Integer minorVersion,
    @Nullable Double warmUp,
    @Nullable Integer podLimit,
    @Nullable Double streamTime,
    Map<String, Speed> classes) {

  public static final int VERSION = 1;

  /** How a pod serves one class of requests; the keys mean what they do in the profile. */
  public record Speed(
      double serviceTime, double serviceTimeCv, double parallelism, double contention) {

    public Speed {
      Check.positive("serviceTime", serviceTime);
      Check.that(
          serviceTimeCv >= 0 && serviceTimeCv <= 1000,
          "serviceTimeCv",
          "from 0 to 1000",
          serviceTimeCv);
      Check.atLeast(1, "parallelism", parallelism);
      Check.that(contention >= 0 && contention <= 1, "contention", "from 0 to 1", contention);
    }
  }

  public Profile {
    Check.that(version == VERSION, "the profile's version", Integer.toString(VERSION), version);
    var unused = new Speed(serviceTime, serviceTimeCv, parallelism, contention);
    Check.positive("podStart", podStart);
    Check.atLeast(0, "keepWarm", keepWarm);
    Check.atLeast(0, "warmUp", requireNonNullElse(warmUp, 0.0));
    Check.atLeast(1, "podLimit", requireNonNullElse(podLimit, 1));
    Check.atLeast(0, "streamTime", requireNonNullElse(streamTime, 0.0));
    classes = Map.copyOf(requireNonNullElse(classes, Map.of()));
    boolean extended =
        warmUp != null || podLimit != null || streamTime != null || !classes.isEmpty();
    minorVersion = extended ? Integer.valueOf(1) : null;
  }

  /** The profile of a function without classes or streams, whose pods have shown no limit. */
  public Profile(
      int version,
      double serviceTime,
      double serviceTimeCv,
      double parallelism,
      double contention,
      double podStart,
      double keepWarm) {
    this(
        version,
        serviceTime,
        serviceTimeCv,
        parallelism,
        contention,
        podStart,
        keepWarm,
        null,
        null,
        null,
        null,
        Map.of());
  }

  public Speed speed() {
    return new Speed(serviceTime, serviceTimeCv, parallelism, contention);
  }

  /** The queue of such pods, each holding at most {@code concurrencyLimit} requests. */
  public PodQueue queue(int concurrencyLimit) {
    return new PodQueue(
        Distribution.lognormal(serviceTime, serviceTimeCv),
        concurrencyLimit,
        new Sharing(parallelism, contention)::slowdown);
  }
}
