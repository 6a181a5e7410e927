package dev.sojourn.autoscaler.rollout;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.sojourn.autoscaler.Profile;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of a function's templates: a value that can be stored and resumed from. Times
 * are seconds since 1970.
 *
 * <pre>
 *  Proving          Waiting           Resting
 *     | ready         ^ v               ^ v
 *     v      edit                ready           cleared, or out of time
 *  Steady ---------> Starting -------> Testing ---------------------> Promoting ---> Steady,
 *     ^               |  |  |           |                               ^ ^ ^        on probation
 *     | never ready   |  |  |           | worse             promoted    | | |          | alarm ^
 *     +---------------'  |  '-----------|----> Holding -----------------' | |          v       | no
 *     |                  |              |      (Manual)                   | '------ Rechecking-' worse
 *     '--- refused ------|--------------'                                 |   worse: back to
 *                        '--- Immediate, or nothing to compare with ------'   the previous one
 * </pre>
 *
 * <p>An edit drops the candidate, and starts the next unless it restores the stable template.
 *
 * @param stable the revision of the last good template
 * @param probation null unless the stable template has yet to serve enough requests
 * @param refused null unless the spec's template has been refused
 * @param replicas the pods that the load needs of the stable template, while those of several
 *     templates serve it; null otherwise
 * @param profiles by revision, those of the candidate and of the previous template
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Rollout(
    String stable,
    Phase phase,
    @Nullable Probation probation,
    @Nullable Refused refused,
    @Nullable Integer replicas,
    Map<String, Profile> profiles,
    String message) {

  /** What is under way. */
  @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "name")
  @JsonSubTypes({
    @JsonSubTypes.Type(Proving.class),
    @JsonSubTypes.Type(Steady.class),
    @JsonSubTypes.Type(Waiting.class),
    @JsonSubTypes.Type(Starting.class),
    @JsonSubTypes.Type(Testing.class),
    @JsonSubTypes.Type(Resting.class),
    @JsonSubTypes.Type(Holding.class),
    @JsonSubTypes.Type(Promoting.class),
    @JsonSubTypes.Type(Rechecking.class)
  })
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public sealed interface Phase {
    default @Nullable String candidate() {
      return null;
    }

    /** The candidate's share of the requests. */
    default int percent() {
      return 0;
    }
  }

  /** The stable template has never had a ready pod. */
  public record Proving(double since) implements Phase {}

  /** Only the stable template runs. */
  public record Steady() implements Phase {}

  /** The requests cannot be split, so the candidate has no pod. */
  public record Waiting(String candidate, double since) implements Phase {}

  /**
   * The candidate has one pod, and no requests.
   *
   * @param failingSince null unless that pod has failed to start
   * @param readySince null unless it is ready, and waits for a stable pod to be compared with
   */
  public record Starting(
      String candidate, double since, @Nullable Double failingSince, @Nullable Double readySince)
      implements Phase {}

  /**
   * The candidate has a share of the requests, and is being judged.
   *
   * @param aim the share that it gets once it has the pods for it
   * @param raisedAt when the aim was set
   * @param rested whether it has had its second chance
   */
  public record Testing(
      String candidate,
      int percent,
      int aim,
      double since,
      double raisedAt,
      boolean rested,
      Comparison comparison)
      implements Phase {
    public Testing {
      requireNonNull(comparison, "comparison");
    }
  }

  /** The candidate has served none of its first requests, and gets time to finish loading. */
  public record Resting(String candidate, double since) implements Phase {}

  /** The candidate has a fixed share, and its figures are only shown. */
  public record Holding(String candidate, int percent, Comparison comparison) implements Phase {
    public Holding {
      requireNonNull(comparison, "comparison");
    }
  }

  /**
   * The candidate's pods replace the stable ones, and its share rises as they get ready.
   *
   * @param probation what it goes on to; null if it is not to be judged further
   */
  public record Promoting(
      String candidate, int percent, double since, @Nullable Probation probation)
      implements Phase {}

  /**
   * The previous template runs again, to tell a bad stable template from an outage.
   *
   * @param alone whether it runs in place of the stable template, for lack of room for both
   */
  public record Rechecking(
      String candidate, int percent, double since, boolean alone, Comparison comparison)
      implements Phase {
    public Rechecking {
      requireNonNull(comparison, "comparison");
    }
  }

  /**
   * A template that is not tried again.
   *
   * @param terms the settings under which it was refused; other ones give it a new chance
   */
  public record Refused(String revision, Cause cause, String figures, String terms) {
    public Refused {
      requireNonNull(revision, "revision");
      requireNonNull(cause, "cause");
      requireNonNull(terms, "terms");
    }
  }

  /** Why a template was refused. */
  public enum Cause {
    ERRORS,
    SLO_MISSES,
    NEVER_READY
  }

  public Rollout {
    requireNonNull(stable, "stable");
    requireNonNull(phase, "phase");
    profiles = Map.copyOf(requireNonNullElse(profiles, Map.of()));
  }

  /** Of a function whose template is taken to work. */
  public static Rollout steady(String stable) {
    return new Rollout(
        stable, new Steady(), null, null, null, Map.of(), "Revision " + stable + " is rolled out.");
  }

  /** Of a new function. */
  public static Rollout proving(String stable, double now) {
    return new Rollout(
        stable,
        new Proving(now),
        null,
        null,
        null,
        Map.of(),
        "Revision " + stable + " has not had a ready pod yet.");
  }

  public Rollout withReplicas(@Nullable Integer count) {
    return new Rollout(stable, phase, probation, refused, count, profiles, message);
  }

  public Rollout withProfiles(Map<String, Profile> learned) {
    return new Rollout(stable, phase, probation, refused, replicas, learned, message);
  }

  Rollout in(Phase next, String words) {
    return new Rollout(stable, next, probation, refused, replicas, profiles, words);
  }

  Rollout withStable(String revision) {
    return new Rollout(revision, phase, probation, refused, replicas, profiles, message);
  }

  Rollout withProbation(@Nullable Probation watch) {
    return new Rollout(stable, phase, watch, refused, replicas, profiles, message);
  }

  Rollout withRefused(@Nullable Refused template) {
    return new Rollout(stable, phase, probation, template, replicas, profiles, message);
  }

  public @Nullable String candidate() {
    return phase.candidate();
  }

  public int percent() {
    return phase.percent();
  }

  /** The revision to go back to, while the stable template is on probation. */
  public @Nullable String previous() {
    return probation == null ? null : probation.previous();
  }

  /**
   * Whether gateways or users must hear of the change at once, and not only with the next figures.
   */
  public boolean differsInKindFrom(Rollout earlier) {
    return !stable.equals(earlier.stable)
        || phase.getClass() != earlier.phase.getClass()
        || !Objects.equals(candidate(), earlier.candidate())
        || percent() != earlier.percent()
        || !Objects.equals(previous(), earlier.previous())
        || !Objects.equals(refused, earlier.refused);
  }
}
