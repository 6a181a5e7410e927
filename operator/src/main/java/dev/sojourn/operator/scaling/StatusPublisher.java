package dev.sojourn.operator.scaling;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sojourn.autoscaler.control.DecisionListener;
import dev.sojourn.autoscaler.control.DesiredScale;
import dev.sojourn.autoscaler.control.PodLimits;
import dev.sojourn.autoscaler.control.ProfileStore;
import dev.sojourn.autoscaler.forecast.RecurringPeaks;
import dev.sojourn.autoscaler.rollout.Rollout;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.SpillAdvice;
import dev.sojourn.reports.SpillLoad;
import dev.sojourn.specs.RolloutStatuses;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A function's status, as the place where the control loop remembers and reports. It hears of every
 * decision, and says when one is worth a write to the API server.
 */
final class StatusPublisher implements ProfileStore, DecisionListener {
  private @Nullable ScalingStatus published;
  private @Nullable Entry learned;
  private @Nullable DesiredScale desired;
  private @Nullable SpillAdvice spill;
  private @Nullable Rollout rollout;
  private double publishedAt;
  private boolean news;
  private boolean newLimits;
  private boolean newRollout;

  /** Starts from what an earlier operator left in status. */
  StatusPublisher(@Nullable FunctionServiceStatus status, double now) {
    Optional<ScalingStatus> stored = ScalingStatus.stored(status);
    published = stored.orElse(null);
    learned =
        stored
            .flatMap(
                found ->
                    found
                        .readProfile()
                        .map(read -> new Entry(read, found.revision(), found.readPeaks())))
            .orElse(null);
    publishedAt = now;
    news = stored.isEmpty();
  }

  @Override
  public Optional<Entry> load() {
    return Optional.ofNullable(learned);
  }

  @Override
  public void save(Entry entry) {
    news |= learned != null && !entry.peaks().equals(learned.peaks());
    learned = entry;
  }

  @Override
  public void decided(DesiredScale next, double now) {
    // Under a constraint the count stays, but the reason tells the wish.
    news |= desired != null && next.decision().replicas() != desired.decision().replicas();
    desired = next;
  }

  /** The gateways get their limits by way of status, so new ones are published at once. */
  void limit(PodLimits limits) {
    newLimits =
        published == null
            || limits.concurrency() != requireNonNullElse(published.decision().concurrency(), 0)
            || limits.streamSlots() != requireNonNullElse(published.decision().streamSlots(), 0);
  }

  /** The route follows the published rollout, so a change in kind is published at once. */
  void rollout(Rollout next) {
    boolean inKind = rollout == null || next.differsInKindFrom(rollout);
    if (inKind && published != null) {
      published = published.with(RolloutStatuses.of(next));
    }
    newRollout |= inKind && rollout != null;
    news |= rollout != null;
    rollout = next;
  }

  void specChanged() {
    news = true;
  }

  void observe(LoadReport report) {
    news |= report.active();
    SpillLoad zones = report.spill();
    if (zones != null || latest().decision().rate() == 0) {
      spill = zones == null || zones.zones() < 2 ? null : zones.advice();
    }
  }

  DesiredScale latest() {
    return requireNonNull(desired, "nothing has been decided");
  }

  /** For a function that had no status, the first call publishes the latest decision. */
  ScalingStatus published(String revision) {
    if (published == null) {
      published = current(revision);
    }
    return published;
  }

  /**
   * Renews the published status if it is due: at once for a change in kind, after {@code period}
   * seconds for new figures, and never while the function stays idle.
   */
  boolean publish(String revision, double period, double now) {
    ScalingStatus before = published(revision);
    boolean figuresDue =
        now - publishedAt >= period && (news || before.decision().requestRate() > 0);
    ScalingStatus current = current(revision);
    if (!figuresDue && !newLimits && !newRollout && !current.differsInKindFrom(before)) {
      return false;
    }
    published = current;
    publishedAt = now;
    news = false;
    newLimits = false;
    newRollout = false;
    return true;
  }

  private ScalingStatus current(String revision) {
    DesiredScale latest = latest();
    return ScalingStatus.of(
        latest.decision(),
        latest.replicas(),
        latest.reason(),
        load().map(Entry::revision).orElse(rollout == null ? revision : rollout.stable()),
        load().map(Entry::profile),
        load().map(Entry::peaks).orElse(RecurringPeaks.NONE),
        spill,
        rollout == null ? null : RolloutStatuses.of(rollout));
  }
}
