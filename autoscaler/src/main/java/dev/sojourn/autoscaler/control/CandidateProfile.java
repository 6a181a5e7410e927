package dev.sojourn.autoscaler.control;

import dev.sojourn.autoscaler.Profile;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.RevisionLoad;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Learns a candidate's profile from its own pods, with the stable template's as a first guess. */
final class CandidateProfile {
  /** Timed requests from which on the profile is the candidate's own. */
  private static final int ENOUGH = 20;

  /** A template clearly needs more pods if it takes this much longer, and far beyond chance. */
  private static final double CLEARLY = 0.25;

  private static final double STANDARD_ERRORS = 3;

  final String revision;
  private final Autoscaler learner;
  private long samples;

  /** {@code own} is what was learned of it before, if anything. */
  CandidateProfile(
      String revision,
      @Nullable Profile own,
      Optional<Profile> guess,
      ScalingSettings settings,
      double now) {
    this.revision = revision;
    learner =
        Optional.ofNullable(own)
            .or(() -> guess)
            .map(known -> new Autoscaler(settings, known, now))
            .orElseGet(() -> new Autoscaler(settings, now));
    samples = own == null ? 0 : ENOUGH;
  }

  void reconfigure(ScalingSettings settings) {
    learner.reconfigure(settings);
  }

  void observe(LoadReport report, double now) {
    for (RevisionLoad load : report.revisions()) {
      if (load.revision().equals(revision)) {
        LoadReport alone = load.alone(report.interval());
        samples += alone.service().times().count();
        learner.observe(alone, now);
      }
    }
  }

  void podStarted(double seconds) {
    learner.observePodStart(seconds);
  }

  Optional<Profile> profile() {
    return samples >= ENOUGH ? learner.profile() : Optional.empty();
  }

  double costBeside(Profile stable) {
    return profile().map(own -> cost(own, stable, samples)).orElse(1.0);
  }

  /**
   * How many times as long a template takes for the requests that brought the older one most work,
   * as learned from so many samples; 1 unless that is clearly more.
   */
  static double cost(Profile newer, Profile older, long samples) {
    Profile.Speed speed =
        older.classes().entrySet().stream()
            .filter(each -> each.getValue().equals(older.speed()))
            .findFirst()
            .map(main -> newer.classes().getOrDefault(main.getKey(), older.speed()))
            .orElse(newer.speed());
    double ratio = speed.serviceTime() / older.serviceTime();
    double chance = STANDARD_ERRORS * speed.serviceTimeCv() / Math.sqrt((double) samples);
    return samples >= ENOUGH && Math.log(ratio) > Math.max(CLEARLY, chance) ? ratio : 1;
  }
}
