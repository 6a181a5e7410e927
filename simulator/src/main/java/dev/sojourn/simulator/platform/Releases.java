package dev.sojourn.simulator.platform;

import dev.sojourn.autoscaler.Profile;
import dev.sojourn.autoscaler.RolloutSettings;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.autoscaler.control.Constraints;
import dev.sojourn.autoscaler.control.ControlLoop;
import dev.sojourn.autoscaler.control.InMemoryProfileStore;
import dev.sojourn.autoscaler.control.ProfileStore;
import dev.sojourn.autoscaler.control.WallClock;
import dev.sojourn.autoscaler.rollout.Rollout;
import dev.sojourn.reports.Tally;
import dev.sojourn.simulator.cluster.Cluster;
import dev.sojourn.simulator.cluster.Pod;
import dev.sojourn.simulator.cluster.Policy;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A simulated function whose template can be edited, rolled out by the production control loop. A
 * template's pods differ by the {@link Fault}s that name its revision.
 */
public final class Releases {
  private final SojournPolicy sojourn;
  private final Cluster cluster;
  private final GatewayRouter gateway;
  private final SimulatedRevisions revisions;
  private final ProfileStore profiles = new InMemoryProfileStore();
  private final Map<String, Tally> tallies = new HashMap<>();
  private ScalingSettings settings;
  private String wanted = Pod.FIRST_REVISION;
  private ControlLoop loop;

  private Releases(SojournPolicy sojourn, Cluster cluster) {
    this.sojourn = sojourn;
    this.cluster = cluster;
    settings = sojourn.scaling();
    gateway = new GatewayRouter(cluster, sojourn.dispatch());
    gateway.subscribe(
        report ->
            report
                .revisions()
                .forEach(
                    load ->
                        tallies.merge(load.revision(), Tally.total(load.tallies()), Tally::plus)));
    revisions = new SimulatedRevisions(cluster, gateway);
    loop = resumeLoop();
  }

  /** Sojourn with a user, who is called after the decision of each second. */
  public static Policy by(SojournPolicy sojourn, Consumer<Releases> user) {
    return (cluster, scenario, random) -> {
      Releases releases = new Releases(sojourn, cluster);
      return new Policy.Platform(
          releases.gateway,
          new SojournScaler(releases.gateway, () -> releases.loop, () -> user.accept(releases)));
    };
  }

  private ControlLoop resumeLoop() {
    return new ControlLoop(
        settings,
        wanted,
        new SimulatedTarget(cluster, gateway::limit, null, revisions),
        profiles,
        (desired, now) -> sojourn.observer().accept(desired.decision(), now),
        WallClock.startingAt(sojourn.start()),
        cluster.now());
  }

  /** Changes the spec's template. */
  public void edit(String revision) {
    wanted = revision;
    loop.configure(settings, wanted);
  }

  /** Changes the spec's rollout. */
  public void edit(RolloutSettings rollout) {
    settings = settings.withRollout(rollout);
    loop.configure(settings, wanted);
  }

  /** Promotes the spec's template by hand. */
  public void promote() {
    loop.promote(wanted);
  }

  /** As {@code paused} and {@code recommendOnly} do. */
  public void constrain(Constraints constraints) {
    loop.constrain(constraints);
  }

  /** Replaces the control loop by one that has only what was stored. */
  public void restartOperator() {
    loop = resumeLoop();
  }

  public int second() {
    return (int) cluster.now();
  }

  public Rollout rollout() {
    return revisions.load();
  }

  /** The pods of each revision that has any, draining ones included. */
  public Map<String, Integer> pods() {
    return revisions.present();
  }

  /** What a revision's pods have done since the run began. */
  public Tally tally(String revision) {
    return tallies.getOrDefault(revision, Tally.NONE);
  }

  /** The stable template's. */
  public Optional<Profile> profile() {
    return profiles.load().map(ProfileStore.Entry::profile);
  }
}
