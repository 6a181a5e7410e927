package dev.sojourn.autoscaler.control;

import static java.util.Objects.requireNonNull;

import dev.sojourn.autoscaler.Profile;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.autoscaler.control.ScaleTarget.Replica;
import dev.sojourn.autoscaler.rollout.Observation;
import dev.sojourn.autoscaler.rollout.Observation.Pods;
import dev.sojourn.autoscaler.rollout.PodDivision;
import dev.sojourn.autoscaler.rollout.Probation;
import dev.sojourn.autoscaler.rollout.Rollout;
import dev.sojourn.autoscaler.rollout.RolloutMachine;
import dev.sojourn.reports.LoadReport;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The control loop's part for a function whose templates it rolls out. */
final class RolloutDriver {
  /*
   * The function has one autoscaler throughout, so its forecasts outlive every template. It sees all
   * the requests and the stable pods' speed, and so says how many stable pods the whole load needs.
   * While several templates share the load, it is told that it has the pods that it last asked for.
   * The real count includes the surge, and it would hold on to that.
   */
  private final RequestTallies tallies = new RequestTallies();
  private final Autoscaler autoscaler;
  private final WallClock clock;
  private Revisions revisions;
  private Rollout rollout;
  private @Nullable CandidateProfile candidate;

  RolloutDriver(Revisions revisions, Autoscaler autoscaler, WallClock clock) {
    this.revisions = revisions;
    this.autoscaler = autoscaler;
    this.clock = clock;
    this.rollout = revisions.load();
  }

  /** A host may give a new port at each call. */
  RolloutDriver through(Revisions port) {
    revisions = port;
    return this;
  }

  String stable() {
    return rollout.stable();
  }

  /** Whether the stable template's pods are not all that the load has. */
  boolean isShared() {
    return rollout.replicas() != null;
  }

  /** The count as the autoscaler knows it. */
  int ordered(ScalingSettings settings, boolean scaling) {
    Integer replicas = rollout.replicas();
    boolean leftToOthers =
        !scaling
            && settings.rollout().surge()
            && rollout.candidate() != null
            && !(rollout.phase() instanceof Rollout.Promoting);
    return replicas == null || leftToOthers ? revisions.pods(stable()).ordered() : replicas;
  }

  int ready(int ordered) {
    int ready = revisions.pods(stable()).ready();
    String other = rollout.candidate();
    return other == null ? ready : Math.min(ordered, ready + revisions.pods(other).ready());
  }

  /** The report with no more pods than the autoscaler has asked for, the stable ones first. */
  LoadReport asOneTemplate(LoadReport report) {
    Integer replicas = rollout.replicas();
    if (replicas == null) {
      return report;
    }
    Set<String> own =
        revisions.pods(stable()).replicas().stream().map(Replica::name).collect(Collectors.toSet());
    return report.withPods(
        report.pods().stream()
            .filter(pod -> !pod.draining())
            .sorted(Comparator.comparing(pod -> !own.contains(pod.name())))
            .limit(replicas)
            .toList());
  }

  void observe(LoadReport report, double now) {
    tallies.observe(report, stable());
    if (candidate != null) {
      candidate.observe(report, now);
    }
  }

  void reconfigure(ScalingSettings settings) {
    if (candidate != null) {
      candidate.reconfigure(settings);
    }
  }

  void podStarted(String revision, double seconds) {
    if (revision.equals(stable())) {
      autoscaler.observePodStart(seconds);
    } else if (candidate != null && revision.equals(candidate.revision)) {
      candidate.podStarted(seconds);
    }
  }

  /**
   * Takes the rollout one step on, and gives the count for each revision's pods.
   *
   * @param scaling false if the need is only the count that was found
   */
  Map<String, Integer> step(
      ScalingSettings settings,
      String wanted,
      boolean promoted,
      int need,
      boolean scaling,
      double now) {
    Rollout before = rollout;
    double time = clock.epochSeconds(now);
    Optional<Profile> profile =
        before.candidate() == null && before.probation() == null
            ? Optional.empty()
            : autoscaler.profile();
    int least = scaling && RolloutMachine.needsProof(before, time) ? 1 : 0;
    var seen =
        new Observation(
            time,
            settings,
            wanted,
            promoted,
            Math.max(least, need),
            scaling,
            pods(),
            tallies.drain(),
            profile.orElse(null),
            profile.map(this::cost).orElse(1.0));
    Rollout next = RolloutMachine.next(before, seen);
    rollout = next.withProfiles(learn(before, next, settings, now));
    if (!rollout.equals(before)) {
      revisions.save(rollout, now);
    }
    if (!next.stable().equals(before.stable())) {
      // The need was that of the former template, and the next step has the new one's.
      return Map.of();
    }
    Map<String, Integer> counts = PodDivision.of(rollout, seen);
    if (!scaling && !isShared()) {
      counts.remove(stable());
    }
    return counts;
  }

  private Map<String, Pods> pods() {
    Map<String, Integer> present = revisions.present();
    Set<String> all = new HashSet<>(present.keySet());
    all.add(stable());
    Optional.ofNullable(rollout.candidate()).ifPresent(all::add);
    Map<String, Pods> pods = new HashMap<>();
    for (String revision : all) {
      ScaleTarget target = revisions.pods(revision);
      int ready = target.ready();
      String failure =
          ready == 0 && rollout.candidate() != null
              ? revisions.startFailure(revision).orElse(null)
              : null;
      pods.put(
          revision, new Pods(target.ordered(), ready, present.getOrDefault(revision, 0), failure));
    }
    return pods;
  }

  /** Of the candidate beside the stable template, or else of that one beside its predecessor. */
  private double cost(Profile stable) {
    if (rollout.candidate() != null) {
      return candidate == null ? 1 : candidate.costBeside(stable);
    }
    Probation probation = requireNonNull(rollout.probation());
    Profile previous = rollout.profiles().get(probation.previous());
    return previous == null
        ? 1
        : CandidateProfile.cost(stable, previous, probation.served().timed());
  }

  /** Gives each template its own profile, and returns those that the autoscaler does not hold. */
  private Map<String, Profile> learn(
      Rollout before, Rollout next, ScalingSettings settings, double now) {
    Map<String, Profile> profiles = new HashMap<>(before.profiles());
    CandidateProfile learning = candidate;
    if (learning != null) {
      learning.profile().ifPresent(profile -> profiles.put(learning.revision, profile));
    }
    if (!next.stable().equals(before.stable())) {
      autoscaler.profile().ifPresent(profile -> profiles.put(before.stable(), profile));
      autoscaler.templateChanged();
      Optional.ofNullable(profiles.get(next.stable())).ifPresent(autoscaler::adopt);
      tallies.stableChanged();
    }
    String revision = next.candidate();
    if (revision == null) {
      candidate = null;
    } else if (learning == null || !learning.revision.equals(revision)) {
      candidate =
          new CandidateProfile(
              revision, profiles.get(revision), autoscaler.profile(), settings, now);
    }
    profiles.keySet().removeIf(kept -> !kept.equals(revision) && !kept.equals(next.previous()));
    return profiles;
  }
}
