package dev.sojourn.dispatch;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One function's load since its last report. Plain values, which Jackson carries unannotated.
 *
 * <p>With batching, arrivals, outcomes and what waits count requests; service and what is in flight
 * count batches. A request in a batch that is still gathering does not count as waiting.
 *
 * @param interval seconds covered. It can be very short, as a request that needs a new pod is
 *     reported at once
 * @param spill null without zone affinity
 */
public record LoadReport(
    double interval,
    Arrivals arrivals,
    Occupancy occupancy,
    Outcomes outcomes,
    Service service,
    BatchLoad batches,
    List<PodLoad> pods,
    @Nullable SpillLoad spill) {

  public LoadReport {
    pods = List.copyOf(pods);
  }

  /** The report of a function without zone affinity. */
  public LoadReport(
      double interval,
      Arrivals arrivals,
      Occupancy occupancy,
      Outcomes outcomes,
      Service service,
      BatchLoad batches,
      List<PodLoad> pods) {
    this(interval, arrivals, occupancy, outcomes, service, batches, pods, null);
  }

  /** An interval in which nothing happened. */
  public static LoadReport idle(double interval) {
    return new LoadReport(
        interval,
        Arrivals.NONE,
        Occupancy.NONE,
        Outcomes.NONE,
        Service.NONE,
        BatchLoad.NONE,
        List.of());
  }

  /** Whether any request came, was present or ended. A gateway leaves other reports out. */
  public boolean active() {
    return arrivals.count() > 0 || occupancy.peak() > 0 || !outcomes.refused().isEmpty();
  }

  /** Adds another gateway's report of the same stretch of time. */
  public LoadReport merge(LoadReport other) {
    return new LoadReport(
        Math.max(interval, other.interval),
        arrivals.merge(other.arrivals),
        occupancy.merge(other.occupancy),
        outcomes.merge(other.outcomes),
        service.merge(other.service),
        batches.merge(other.batches),
        Merging.byKey(pods, other.pods, PodLoad::name, PodLoad::merge),
        spill == null ? other.spill : other.spill == null ? spill : spill.merge(other.spill));
  }
}
