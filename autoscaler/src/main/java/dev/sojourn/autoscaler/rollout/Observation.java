package dev.sojourn.autoscaler.rollout;

import dev.sojourn.autoscaler.Profile;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.reports.Tally;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the control loop knows at one step of a rollout.
 *
 * @param now seconds since 1970
 * @param wanted the revision of the spec's template
 * @param promoted whether the user has promoted that revision by hand
 * @param need the pods that the whole load needs of the stable template
 * @param scaling false while the count is held or is left to someone else; the need is that count
 * @param pods by revision
 * @param profile the stable template's, if it has been learned
 * @param cost how many times as many pods the newer template needs for the same load; 1 unless that
 *     is clearly more
 */
public record Observation(
    double now,
    ScalingSettings settings,
    String wanted,
    boolean promoted,
    int need,
    boolean scaling,
    Map<String, Pods> pods,
    Requests requests,
    @Nullable Profile profile,
    double cost) {

  /**
   * One revision's pods.
   *
   * @param present those that take up room, draining ones included
   * @param failure why one cannot start, if so
   */
  public record Pods(int ordered, int ready, int present, @Nullable String failure) {
    static final Pods NONE = new Pods(0, 0, 0, null);
  }

  /**
   * What the gateways have reported.
   *
   * @param latest the tallies since the last step, by revision and then by class
   * @param history the stable template's last few thousand requests, by class
   * @param quietSeconds for how long reports have shown no request
   * @param watchedSeconds for how long this loop has had reports
   * @param splittable false while a gateway that cannot split requests carries them
   */
  public record Requests(
      Map<String, Map<String, Tally>> latest,
      Map<String, Tally> history,
      double quietSeconds,
      double watchedSeconds,
      boolean splittable) {
    Map<String, Tally> of(String revision) {
      return latest.getOrDefault(revision, Map.of());
    }
  }

  Pods podsOf(String revision) {
    return pods.getOrDefault(revision, Pods.NONE);
  }

  boolean surge() {
    return settings.rollout().surge();
  }

  /** Whether there is no room for two templates at once. */
  boolean onePodOnly() {
    return !surge() && need <= 1;
  }

  /** The pods that the whole load needs of the candidate. */
  int candidateNeed() {
    return scaling
        ? Math.max(need, Math.min(settings.maxReplicas(), (int) Math.round(need * cost)))
        : need;
  }
}
