package dev.sojourn.autoscaler.control;

import dev.sojourn.autoscaler.Check;
import dev.sojourn.autoscaler.Compliance;
import dev.sojourn.autoscaler.Decision;
import dev.sojourn.autoscaler.Profile;
import dev.sojourn.autoscaler.ScalingMode;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.autoscaler.Words;
import dev.sojourn.autoscaler.forecast.RecurringPeaks;
import dev.sojourn.autoscaler.learn.Learning;
import dev.sojourn.autoscaler.learn.PodCensus;
import dev.sojourn.autoscaler.learn.Traffic;
import dev.sojourn.autoscaler.policy.ModelPolicy;
import dev.sojourn.autoscaler.policy.Order;
import dev.sojourn.autoscaler.policy.PerRequestPolicy;
import dev.sojourn.autoscaler.policy.Policy;
import dev.sojourn.autoscaler.policy.Reasons;
import dev.sojourn.autoscaler.policy.ReplacementTimer;
import dev.sojourn.autoscaler.policy.TargetPolicy;
import dev.sojourn.reports.LoadReport;
import java.time.Instant;
import java.util.Optional;

/**
 * One function's autoscaler. It does no I/O and reads no clock: times are seconds on any steady
 * scale. It is not thread-safe.
 */
public final class Autoscaler {
  /** Seconds after the last request for which a first pod may go on starting. */
  private static final double LONGEST_START = 600;

  /** Pods that are needed at a known time are ordered this many usual starts before it. */
  private static final double LEAD = 1.2;

  /** Seconds more, for the wait until the next decision and for the order's way. */
  private static final double LEAD_MARGIN = 3;

  private final WallClock clock;
  private final Traffic traffic;
  private final ComplianceWindow window = new ComplianceWindow();
  private final ReplacementTimer replacement = new ReplacementTimer();
  private final Learning learning;
  private final SeasonalFloor seasons;
  private ScalingSettings settings;
  private Policy policy;
  private ScheduleFloor schedules;

  /** What would make a request late now, as far as the last decision knew. */
  private Compliance.Cause lateness = Compliance.Cause.TOO_FEW_PODS;

  /** When a function that callers had woken was last still without a pod. */
  private double startingAt = Double.NEGATIVE_INFINITY;

  /** One whose time 0 is midnight at the start of 1970. */
  public Autoscaler(ScalingSettings settings, double now) {
    this(settings, WallClock.startingAt(Instant.EPOCH), now);
  }

  Autoscaler(ScalingSettings settings, WallClock clock, double now) {
    this.clock = clock;
    this.schedules = new ScheduleFloor(settings.schedules());
    this.settings = settings;
    this.traffic = new Traffic(now);
    this.learning = new Learning(settings);
    this.seasons = new SeasonalFloor(learning);
    this.policy = policyFor(settings);
  }

  /** Resumes with what an earlier autoscaler had learned. */
  public Autoscaler(ScalingSettings settings, Profile profile, double now) {
    this(settings, now);
    learning.resume(profile);
  }

  void resume(ProfileStore.Entry stored) {
    learning.resume(stored.profile());
    seasons.resume(stored.peaks());
  }

  /**
   * Takes the merged report of all gateways, about once a second. Idle reports count too: without
   * reports the autoscaler holds the count where it is.
   */
  public void observe(LoadReport report, double now) {
    traffic.observe(report, now);
    learning.observe(report, now);
    seasons.observe(clock.epochSeconds(now));
    policy.observe(report, now);
    replacement.observe(report, now);
    window.observe(report, learning, lateness, now);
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
    if (!changed.schedules().equals(settings.schedules())) {
      schedules = new ScheduleFloor(changed.schedules());
    }
    settings = changed;
    learning.reconfigure(changed);
  }

  /** Learns afresh, with the old profile as a first guess. */
  public void templateChanged() {
    learning.templateChanged();
  }

  /** Takes what has been learned of the new template elsewhere, after {@link #templateChanged}. */
  void adopt(Profile profile) {
    learning.resume(profile);
  }

  /** Call it every second or two, and at once after a report that finds no pod. */
  public Decision decide(double now, int ordered, int ready) {
    Order wanted = withForesight(order(now, ordered, ready), now);
    Order order = bounded(wanted);
    lateness = lateness(wanted.replicas(), ordered, ready);
    if (order.replicas() == 0) {
      policy.sleep();
    }
    return new Decision(
        order.replicas(),
        order.reason() + ".",
        traffic.rate(),
        learning.concurrencyLimit(ready),
        learning.streamSlots(),
        traffic.latency(settings.sloQuantile()),
        order.prediction(),
        learning.sloAttainable(),
        learning.leastLatency(),
        learning.keepWarm(),
        window.compliance(learning, policy.atBottleneck()),
        traffic.silent(now) ? null : replacement.due(learning, now));
  }

  /** Empty until enough requests have been served. */
  public Optional<Profile> profile() {
    return learning.profile();
  }

  RecurringPeaks peaks() {
    return seasons.learned();
  }

  private Order order(double now, int ordered, int ready) {
    if (traffic.silent(now)) {
      return new Order(ordered, "Holding " + Words.pods(ordered) + ", as no gateway is reporting");
    }
    double keepWarm = learning.keepWarm().seconds();
    if (ordered > 0 && ready == 0 && traffic.sinceLastRequest() < LONGEST_START) {
      // Its callers may have given up, but the next ones would have to wait for a start again.
      startingAt = now;
    }
    boolean wanted =
        traffic.active()
            || traffic.sinceLastRequest() < keepWarm
            || (ordered > 0 && now - startingAt <= keepWarm);
    if (!wanted && ordered == 0) {
      return new Order(0, "No pods until a request comes");
    }
    if (!wanted && traffic.quietFor() >= keepWarm && !traffic.incomplete(now)) {
      return new Order(0, "No request for " + Words.duration(traffic.quietFor()));
    }
    Order order = withPodHealth(policy.order(now, ordered, ready), ordered);
    Double least = learning.leastLatency();
    if (least != null && !learning.sloAttainable()) {
      order = order.changedTo(order.replicas(), Reasons.outOfReach(least));
    }
    return traffic.incomplete(now)
        ? order.raisedTo(ordered, "as a gateway is not reporting")
        : order;
  }

  private Order withForesight(Order order, double now) {
    double time = clock.epochSeconds(now);
    double lead = LEAD * learning.podStart() + LEAD_MARGIN;
    boolean podsHelp = !policy.atBottleneck() && !learning.pods().outage();
    return schedules.raise(podsHelp ? seasons.raise(order, time, lead) : order, time, lead);
  }

  private Order withPodHealth(Order order, int ordered) {
    PodCensus pods = learning.pods();
    if (pods.outage() && ordered > 0) {
      return new Order(
          ordered, "Holding " + Words.pods(ordered) + " while most fail or hang together");
    }
    return order.raisedTo(
        order.replicas() + pods.ejected(), "as " + pods.ejected() + " of them cannot be used");
  }

  private Compliance.Cause lateness(int wanted, int ordered, int ready) {
    PodCensus pods = learning.pods();
    if (pods.outage() || pods.ejected() > 0) {
      return Compliance.Cause.UNHEALTHY_PODS;
    }
    if (policy.atBottleneck()) {
      return Compliance.Cause.BOTTLENECK;
    }
    if (pods.serving(ready) < ordered) {
      return Compliance.Cause.PODS_STARTING;
    }
    return wanted > settings.maxReplicas()
        ? Compliance.Cause.MAX_REPLICAS
        : Compliance.Cause.TOO_FEW_PODS;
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
    return new ModelPolicy(
        learning, chosen.mode() instanceof ScalingMode.FixedMargin fixed ? fixed.factor() : null);
  }
}
