package dev.sojourn.simulator.cluster;

import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.arrival.Arrivals;
import org.jspecify.annotations.Nullable;

/**
 * Requests that are alike. Several kinds may share a class, and then a platform cannot tell them
 * apart.
 *
 * @param objective that of the class; null for the default class, which has the scenario's
 * @param uploadTime the seconds after its arrival at which the caller has sent the whole body. The
 *     work cannot begin before then, and the latency is counted from then
 */
public record RequestKind(
    String requestClass,
    @Nullable Objective objective,
    Arrivals arrivals,
    ServiceTime work,
    Response response,
    double uploadTime) {
  /** The class of the requests that are in no other. */
  public static final String DEFAULT_CLASS = "default";

  public RequestKind {
    if (requestClass.equals(DEFAULT_CLASS) != (objective == null)) {
      throw new IllegalArgumentException(
          "each class needs an SLO of its own, except '" + DEFAULT_CLASS + "', which has none");
    }
    if (!(uploadTime >= 0 && Double.isFinite(uploadTime))) {
      throw new IllegalArgumentException("an upload must take a finite time of 0 or more");
    }
  }

  /** Requests of the default class that are sent and answered in one piece. */
  public static RequestKind of(Arrivals arrivals, Distribution work) {
    return new RequestKind(
        DEFAULT_CLASS, null, arrivals, ServiceTime.linear(work, work.mean()), Response.WHOLE, 0);
  }

  public RequestKind inClass(String name, Objective own) {
    return new RequestKind(name, own, arrivals, work, response, uploadTime);
  }

  public RequestKind withResponse(Response changed) {
    return new RequestKind(requestClass, objective, arrivals, work, changed, uploadTime);
  }

  public RequestKind withUploadTime(double seconds) {
    return new RequestKind(requestClass, objective, arrivals, work, response, seconds);
  }
}
