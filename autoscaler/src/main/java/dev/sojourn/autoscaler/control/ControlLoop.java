package dev.sojourn.autoscaler.control;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.PodLoad;
import java.util.List;
import java.util.Map;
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
  private final WallClock clock;
  private final ProfileStore store;
  private final DecisionListener listener;
  private ScalingSettings settings;
  private String revision;
  private @Nullable String promoted;
  private Constraints constraints = Constraints.NONE;
  private Decision decision;
  private @Nullable PodLimits limits;
  private @Nullable RolloutDriver driver;

  /** Of the template that the autoscaler is learning. */
  private String learnedRevision;

  /** As last reported. Gateways leave an idle function out, and its pods keep their order. */
  private List<PodLoad> podLoads = List.of();

  /**
   * Resumes from the stored profile, if there is one. It gives no order yet.
   *
   * @param revision names the pod template that the function is to have. A profile of another than
   *     the one that serves counts as a guess only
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
    this.clock = clock;
    this.store = store;
    this.listener = listener;
    Optional<ProfileStore.Entry> stored = store.load();
    autoscaler = new Autoscaler(settings, clock, now);
    stored.ifPresent(autoscaler::resume);
    driver =
        target.revisions().map(port -> new RolloutDriver(port, autoscaler, clock)).orElse(null);
    learnedRevision = driver == null ? revision : driver.stable();
    if (stored.isPresent() && !stored.get().revision().equals(learnedRevision)) {
      autoscaler.templateChanged();
    }
    int ordered = ordered();
    decision = autoscaler.decide(now, ordered, ready(ordered));
  }

  /** Takes the present settings and template, changed or not, and keeps what has been learned. */
  public void configure(ScalingSettings newSettings, String newRevision) {
    if (!newSettings.equals(settings)) {
      autoscaler.reconfigure(newSettings);
      rollouts().ifPresent(rolling -> rolling.reconfigure(newSettings));
    }
    if (!newRevision.equals(learnedRevision) && rollouts().isEmpty() && driver == null) {
      autoscaler.templateChanged();
      learnedRevision = newRevision;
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
    if (!constraints.active()) {
      return;
    }
    int needed = activation.needed(gateway, asOneTemplate(load), settings, ordered(), now);
    if (needed > 0) {
      counts(needed, now)
          .forEach(
              order -> {
                if (order.count() > order.pods().ordered()) {
                  order.pods().activate(order.count(), now);
                }
              });
    }
  }

  /** Takes the merged report of all gateways. Idle reports count too: silence is not idleness. */
  public void observe(LoadReport report, double now) {
    autoscaler.observe(asOneTemplate(report), now);
    rollouts().ifPresent(rolling -> rolling.observe(report, now));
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

  /**
   * The same for a pod of a given revision, so that a candidate's start is not learned as usual.
   */
  public void podStarted(String podRevision, double seconds) {
    rollouts()
        .ifPresentOrElse(
            rolling -> rolling.podStarted(podRevision, seconds), () -> podStarted(seconds));
  }

  /** Decides, acts, remembers and reports. Without reports it holds the count, within bounds. */
  public void decide(double now) {
    // Read once, as an earlier order may land at any moment.
    int ordered = ordered();
    carryOut(autoscaler.decide(now, ordered, ready(ordered)), ordered, now);
  }

  /** The latest decision, under the present constraints. */
  public DesiredScale desired() {
    return constraints.apply(decision, ordered());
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
    int need = constraints.active() ? Math.max(desired.replicas(), activation.floor(now)) : ordered;
    act(counts(need, now), ordered, now);
    autoscaler
        .profile()
        .ifPresent(
            profile ->
                store.save(new ProfileStore.Entry(profile, learnedRevision, autoscaler.peaks())));
    listener.decided(desired, now);
  }

  /** The pods of one revision, or all of them, and how many there are to be. */
  private record Order(ScaleTarget pods, int count) {}

  private List<Order> counts(int need, double now) {
    Optional<Revisions> port = target.revisions();
    if (port.isEmpty()) {
      return constraints.active() ? List.of(new Order(target, need)) : List.of();
    }
    RolloutDriver rolling = driver(port.get());
    Map<String, Integer> counts =
        rolling.step(
            settings, revision, revision.equals(promoted), need, constraints.active(), now);
    learnedRevision = rolling.stable();
    return counts.entrySet().stream()
        .map(each -> new Order(port.get().pods(each.getKey()), each.getValue()))
        .toList();
  }

  private void act(List<Order> counts, int ordered, double now) {
    boolean falling = false;
    for (Order wanted : counts) {
      ScaleTarget pods = wanted.pods();
      int present = pods.equals(target) ? ordered : pods.ordered();
      if (wanted.count() < present) {
        falling = true;
        pods.scale(
            wanted.count(), RemovalOrder.of(pods.replicas(), podLoads, settings.mode()), now);
      } else if (wanted.count() > present) {
        pods.scale(wanted.count(), List.of(), now);
      }
    }
    // Outliers go first, so while the count falls a replacement waits to see whether it is needed.
    if (constraints.active() && !falling) {
      replacements
          .poll(podLoads, now)
          .ifPresent(due -> ownerOf(due.pod(), counts).replace(due, now));
    }
  }

  private ScaleTarget ownerOf(String pod, List<Order> counts) {
    return counts.stream()
        .map(Order::pods)
        .filter(pods -> pods.replicas().stream().anyMatch(replica -> replica.name().equals(pod)))
        .findFirst()
        .orElse(target);
  }

  private int ordered() {
    return rollouts()
        .map(rolling -> rolling.ordered(settings, constraints.active()))
        .orElseGet(target::ordered);
  }

  private int ready(int ordered) {
    return rollouts().map(rolling -> rolling.ready(ordered)).orElseGet(target::ready);
  }

  private LoadReport asOneTemplate(LoadReport report) {
    return rollouts().map(rolling -> rolling.asOneTemplate(report)).orElse(report);
  }

  /** Empty while the host rolls nothing out. */
  private Optional<RolloutDriver> rollouts() {
    return target.revisions().map(this::driver);
  }

  private RolloutDriver driver(Revisions port) {
    if (driver == null) {
      driver = new RolloutDriver(port, autoscaler, clock);
    }
    return driver.through(port);
  }
}
