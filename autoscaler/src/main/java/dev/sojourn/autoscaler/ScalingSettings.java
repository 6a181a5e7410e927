package dev.sojourn.autoscaler;

import dev.sojourn.reports.RequestRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the user asks of one function's autoscaler. Times are in seconds.
 *
 * @param sloQuantile the share of requests that must end within {@code sloLatency}, such as 0.95
 * @param concurrency the most requests that a pod may hold; null to have it learned
 * @param keepWarm how long an idle pod outlives its last request
 * @param autoKeepWarm whether {@code keepWarm} is only the first guess at a learned time
 * @param classes the request classes that have an objective of their own
 * @param timeout after which the gateway gives a request up
 * @param seasonal whether mode Model orders pods ahead of the peaks that recur
 * @param oldestFirst whether the gateway serves waiting requests by age, and not by deadline
 */
public record ScalingSettings(
    double sloLatency,
    double sloQuantile,
    ScalingMode mode,
    int minReplicas,
    int maxReplicas,
    @Nullable Integer concurrency,
    double keepWarm,
    boolean autoKeepWarm,
    List<ClassObjective> classes,
    double timeout,
    List<ScheduledMinimum> schedules,
    boolean seasonal,
    boolean oldestFirst,
    RolloutSettings rollout) {

  public ScalingSettings {
    Check.positive("the SLO's latency", sloLatency);
    Check.that(
        sloQuantile > 0 && sloQuantile < 1, "the SLO's quantile", "between 0 and 1", sloQuantile);
    Check.atLeast(1, "maxReplicas", maxReplicas);
    Check.that(
        minReplicas >= 0 && minReplicas <= maxReplicas,
        "minReplicas",
        "from 0 to maxReplicas",
        minReplicas);
    if (concurrency != null) {
      Check.atLeast(1, "concurrency", concurrency);
    }
    Check.atLeast(0, "keepWarm", keepWarm);
    Check.positive("the timeout", timeout);
    classes = List.copyOf(classes);
    schedules = List.copyOf(schedules);
  }

  /**
   * Model mode, 0 to 100 pods, a learned concurrency limit, ten minutes of keep-warm, and a timeout
   * of 30 s.
   */
  public static ScalingSettings forSlo(double latency, double quantile) {
    return new ScalingSettings(
        latency,
        quantile,
        new ScalingMode.Model(),
        0,
        100,
        null,
        600,
        false,
        List.of(),
        30,
        List.of(),
        true,
        false,
        RolloutSettings.DEFAULT);
  }

  public ScalingSettings withMode(ScalingMode newMode) {
    return with(draft -> draft.mode = newMode);
  }

  public ScalingSettings withReplicas(int min, int max) {
    return with(
        draft -> {
          draft.minReplicas = min;
          draft.maxReplicas = max;
        });
  }

  public ScalingSettings withConcurrency(int limit) {
    return with(draft -> draft.concurrency = limit);
  }

  public ScalingSettings withKeepWarm(double seconds) {
    return with(
        draft -> {
          draft.keepWarm = seconds;
          draft.autoKeepWarm = false;
        });
  }

  /** Keeps idle pods for the least time that holds cold starts within the error budget. */
  public ScalingSettings withAutoKeepWarm() {
    return with(draft -> draft.autoKeepWarm = true);
  }

  public ScalingSettings withClasses(List<ClassObjective> objectives) {
    return with(draft -> draft.classes = objectives);
  }

  public ScalingSettings withOldestFirst(boolean wanted) {
    return with(draft -> draft.oldestFirst = wanted);
  }

  public ScalingSettings withRollout(RolloutSettings wanted) {
    return with(draft -> draft.rollout = wanted);
  }

  public ScalingSettings withTimeout(double seconds) {
    return with(draft -> draft.timeout = seconds);
  }

  public ScalingSettings withSchedules(List<ScheduledMinimum> minimums) {
    return with(draft -> draft.schedules = minimums);
  }

  /** It measures what seasonality is worth. */
  public ScalingSettings withoutSeasonality() {
    return with(draft -> draft.seasonal = false);
  }

  /** The objectives of the user's classes, and then that of the default class. */
  public List<ClassObjective> objectives() {
    List<ClassObjective> all = new ArrayList<>(classes);
    all.add(new ClassObjective(RequestRecord.DEFAULT_CLASS, sloLatency, sloQuantile));
    return all;
  }

  public int concurrencyOr(int fallback) {
    return concurrency == null ? fallback : concurrency;
  }

  public int bound(int replicas) {
    return Math.max(minReplicas, Math.min(maxReplicas, replicas));
  }

  /** The share of requests that may miss the SLO. */
  public double errorBudget() {
    return 1 - sloQuantile;
  }

  private ScalingSettings with(Consumer<Draft> change) {
    Draft draft = new Draft();
    change.accept(draft);
    return draft.settings();
  }

  /** A copy that can be changed, so that each with-method names only what it sets. */
  private final class Draft {
    ScalingMode mode = mode();
    int minReplicas = minReplicas();
    int maxReplicas = maxReplicas();
    @Nullable Integer concurrency = concurrency();
    double keepWarm = keepWarm();
    boolean autoKeepWarm = autoKeepWarm();
    List<ClassObjective> classes = classes();
    double timeout = timeout();
    List<ScheduledMinimum> schedules = schedules();
    boolean seasonal = seasonal();
    boolean oldestFirst = oldestFirst();
    RolloutSettings rollout = rollout();

    ScalingSettings settings() {
      return new ScalingSettings(
          sloLatency,
          sloQuantile,
          mode,
          minReplicas,
          maxReplicas,
          concurrency,
          keepWarm,
          autoKeepWarm,
          classes,
          timeout,
          schedules,
          seasonal,
          oldestFirst,
          rollout);
    }
  }
}
