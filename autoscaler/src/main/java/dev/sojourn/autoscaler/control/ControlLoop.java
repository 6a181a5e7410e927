package dev.sojourn.autoscaler.control;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.PodLoad;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One function's control loop, as the operator, a local run and the simulator all run it. It does
 * no I/O and reads no clock: times are seconds on any steady scale. It is not thread-safe.
 */
public final class ControlLoop {
  /*
   * The loop reaches its host through three ports, as Flink's autoscaler does: it acts on a
   * ScaleTarget, remembers in a ProfileStore, and reports to a DecisionListener. The host supplies
   * the date, by a WallClock, and the beat:
   *
   *   a gateway reports waiting requests   activate
   *   all gateways have reported           observe, and then decide
   *   a pod becomes ready                  podStarted
   *
   * The operator hears from all its gateways about once a second. A host with a single gateway has
   * heard from all of them after any report, so it also decides on an early one.
   *
   * It is level-triggered, like a Kubernetes controller. Each decision is compared with what the
   * target has now, so an order that was lost or refused is given again, and no port has to answer.
   */
  private final Activation activation = new Activation();
  private final ReplacementQueue replacements = new ReplacementQueue();
  private final Autoscaler autoscaler;
  private final ScaleTarget target;
  private final ProfileStore store;
  private final DecisionListener listener;
  private ScalingSettings settings;
  private String revision;
  private @Nullable String promoted;
  private Constraints constraints = Constraints.NONE;
  private Decision decision;
  private @Nullable PodLimits limits;

  /** As last reported. Gateways leave an idle function out, and its pods keep their order. */
  private List<PodLoad> podLoads = List.of();

  /**
   * Resumes from the stored profile, if there is one. It gives no order yet.
   *
   * @param revision names the pod template, so that a profile of another counts as a guess only
   */
  public ControlLoop(
      ScalingSettings settings,
      String revision,
      ScaleTarget target,
      ProfileStore store,
      DecisionListener listener,
      WallClock clock,
      double now) {
    this.settings = settings;
    this.revision = revision;
    this.target = target;
    this.store = store;
    this.listener = listener;
    Optional<ProfileStore.Entry> stored = store.load();
    autoscaler = new Autoscaler(settings, clock, now);
    stored.ifPresent(autoscaler::resume);
    if (stored.filter(entry -> !entry.revision().equals(revision)).isPresent()) {
      autoscaler.templateChanged();
    }
    decision = autoscaler.decide(now, target.ordered(), target.ready());
  }

  /** Takes the present settings and template, changed or not, and keeps what has been learned. */
  public void configure(ScalingSettings newSettings, String newRevision) {
    if (!newSettings.equals(settings)) {
      autoscaler.reconfigure(newSettings);
    }
    if (!newRevision.equals(revision)) {
      autoscaler.templateChanged();
    }
    settings = newSettings;
    revision = newRevision;
  }

  /** Takes the revision that the user has promoted by hand, or null if there is none. */
  public void promote(@Nullable String promotedRevision) {
    promoted = promotedRevision;
  }

  /** They hold for every order from now on. */
  public void constrain(Constraints newConstraints) {
    constraints = newConstraints;
  }

  /** Orders the pods that one gateway's waiting requests need, without waiting for a decision. */
  public void activate(String gateway, LoadReport load, double now) {
    if (constraints.active()) {
      int needed = activation.needed(gateway, load, settings, target.ordered(), now);
      if (needed > 0) {
        target.activate(needed, now);
      }
    }
  }

  /** Takes the merged report of all gateways. Idle reports count too: silence is not idleness. */
  public void observe(LoadReport report, double now) {
    autoscaler.observe(report, now);
    if (!report.pods().isEmpty()) {
      podLoads = report.pods();
    }
  }

  /** Takes a report that lacks a gateway. The count may then rise, but not fall. */
  public void observeIncomplete(LoadReport report, double now) {
    autoscaler.markIncomplete(now);
    // All the load may be at the silent gateway, and zeros would drag the averages down.
    if (report.active()) {
      observe(report, now);
    }
  }

  /** Takes the seconds from a new pod's order until it was ready. */
  public void podStarted(double seconds) {
    autoscaler.observePodStart(seconds);
  }

  /** Decides, acts, remembers and reports. Without reports it holds the count, within bounds. */
  public void decide(double now) {
    // Read once, as an earlier order may land at any moment.
    int ordered = target.ordered();
    carryOut(autoscaler.decide(now, ordered, target.ready()), ordered, now);
  }

  /** The latest decision, under the present constraints. */
  public DesiredScale desired() {
    return constraints.apply(decision, target.ordered());
  }

  void carryOut(Decision next, int ordered, double now) {
    decision = next;
    DesiredScale desired = constraints.apply(next, ordered);
    PodLimits newLimits = PodLimits.of(next);
    if (!newLimits.equals(limits)) {
      limits = newLimits;
      target.limit(newLimits, now);
    }
    replacements.prune(target, podLoads);
    String outlier = next.replace();
    if (outlier != null && target.replicas().stream().anyMatch(pod -> pod.name().equals(outlier))) {
      replacements.add(outlier, now);
    }
    if (constraints.active()) {
      act(Math.max(desired.replicas(), activation.floor(now)), ordered, now);
    }
    autoscaler
        .profile()
        .ifPresent(
            profile -> store.save(new ProfileStore.Entry(profile, revision, autoscaler.peaks())));
    listener.decided(desired, now);
  }

  private void act(int count, int ordered, double now) {
    if (count < ordered) {
      // Outliers go first, so a replacement waits to see whether it is still needed.
      target.scale(count, RemovalOrder.of(target.replicas(), podLoads, settings.mode()), now);
      return;
    }
    if (count > ordered) {
      target.scale(count, List.of(), now);
    }
    replacements.poll(podLoads, now).ifPresent(due -> target.replace(due, now));
  }
}
