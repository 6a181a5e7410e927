package dev.sojourn.autoscaler.control;

import dev.sojourn.autoscaler.Check;
import dev.sojourn.autoscaler.Compliance;
import dev.sojourn.autoscaler.Decision;
import dev.sojourn.autoscaler.Profile;
import dev.sojourn.autoscaler.ScalingMode;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.autoscaler.Words;
import dev.sojourn.autoscaler.forecast.ChainMargins;
import dev.sojourn.autoscaler.forecast.Margins;
import dev.sojourn.autoscaler.learn.Learning;
import dev.sojourn.autoscaler.learn.Traffic;
import dev.sojourn.autoscaler.policy.ModelPolicy;
import dev.sojourn.autoscaler.policy.Order;
import dev.sojourn.autoscaler.policy.PerRequestPolicy;
import dev.sojourn.autoscaler.policy.Policy;
import dev.sojourn.autoscaler.policy.Reasons;
import dev.sojourn.autoscaler.policy.TargetPolicy;
import dev.sojourn.reports.LoadReport;
import java.util.Optional;

/**
 * One function's autoscaler. It does no I/O and reads no clock: times are seconds on any steady
 * scale. It is not thread-safe.
 */
public final class Autoscaler {
  private final Traffic traffic;
  private final Learning learning;
  private ScalingSettings settings;
  private Policy policy;

  public Autoscaler(ScalingSettings settings, double now) {
    this.settings = settings;
    this.traffic = new Traffic(now);
    this.learning = new Learning(settings);
    this.policy = policyFor(settings);
  }

  /** Resumes with what an earlier autoscaler had learned. */
  public Autoscaler(ScalingSettings settings, Profile profile, double now) {
    this(settings, now);
    learning.resume(profile);
  }

  /**
   * Takes the merged report of all gateways, about once a second. Idle reports count too: without
   * reports the autoscaler holds the count where it is.
   */
  public void observe(LoadReport report, double now) {
    traffic.observe(report, now);
    learning.observe(report, now);
    policy.observe(report, now);
  }

  /** Says that a gateway is missing from the reports. The count may then rise, but not fall. */
  public void markIncomplete(double now) {
    traffic.markIncomplete(now);
  }

  /** Takes the seconds from a pod's order until it was ready. */
  public void observePodStart(double seconds) {
    Check.atLeast(0, "a pod's start time", seconds);
    learning.observePodStart(seconds);
  }

  /** Applies new settings, and keeps what has been learned. */
  public void reconfigure(ScalingSettings changed) {
    if (!changed.mode().equals(settings.mode())) {
      policy = policyFor(changed);
    }
    settings = changed;
    learning.reconfigure(changed);
  }

  /** Learns afresh, with the old profile as a first guess. */
  public void templateChanged() {
    learning.templateChanged();
  }

  /** Call it every second or two, and at once after a report that finds no pod. */
  public Decision decide(double now, int ordered, int ready) {
    Order order = bounded(order(now, ordered, ready));
    if (order.replicas() == 0) {
      policy.sleep();
    }
    return new Decision(
        order.replicas(),
        order.reason() + ".",
        traffic.rate(),
        learning.concurrencyLimit(ready),
        0,
        traffic.latency(settings.sloQuantile()),
        order.prediction(),
        learning.sloAttainable(),
        learning.leastLatency(),
        learning.keepWarm(),
        Compliance.UNKNOWN,
        null);
  }

  /** Empty until enough requests have been served. */
  public Optional<Profile> profile() {
    return learning.profile();
  }

  private Order order(double now, int ordered, int ready) {
    if (traffic.silent(now)) {
      return new Order(ordered, "Holding " + Words.pods(ordered) + ", as no gateway is reporting");
    }
    double keepWarm = learning.keepWarm().seconds();
    boolean wanted = traffic.active() || traffic.sinceLastRequest() < keepWarm;
    if (!wanted && ordered == 0) {
      return new Order(0, "No pods until a request comes");
    }
    if (!wanted && traffic.quietFor() >= keepWarm && !traffic.incomplete(now)) {
      return new Order(0, "No request for " + Words.duration(traffic.quietFor()));
    }
    Order order = policy.order(now, ordered, ready);
    Double least = learning.leastLatency();
    if (least != null && !learning.sloAttainable()) {
      order = order.changedTo(order.replicas(), Reasons.outOfReach(least));
    }
    return traffic.incomplete(now)
        ? order.raisedTo(ordered, "as a gateway is not reporting")
        : order;
  }

  private Order bounded(Order order) {
    if (order.replicas() > settings.maxReplicas()) {
      return order.changedTo(settings.maxReplicas(), "maxReplicas is " + settings.maxReplicas());
    }
    if (order.replicas() < settings.minReplicas()) {
      return order.changedTo(settings.minReplicas(), "minReplicas is " + settings.minReplicas());
    }
    return order;
  }

  private Policy policyFor(ScalingSettings chosen) {
    if (chosen.mode() instanceof ScalingMode.Target target) {
      return new TargetPolicy(target);
    }
    if (chosen.mode() instanceof ScalingMode.PerRequest) {
      return new PerRequestPolicy(learning);
    }
    return chosen.mode() instanceof ScalingMode.FixedMargins
        ? new ModelPolicy(learning, conditions -> Margins.fixed())
        : new ModelPolicy(learning, ChainMargins::new);
  }
}
