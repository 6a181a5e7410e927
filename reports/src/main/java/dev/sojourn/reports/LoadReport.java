package dev.sojourn.reports;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One function's load since its last report.
 *
 * <p>With batching, arrivals, outcomes and what waits count requests; service and what is in flight
 * count batches. A request in a batch that is still gathering does not count as waiting.
 *
 * @param interval seconds covered. It can be very short, as a request that needs a new pod is
 *     reported at once
 * @param spill null without zone affinity
 * @param classes empty if all requests were of the default class; read it through {@link #byClass}
 * @param slotLevels by rising number of slots; those at which nothing happened are left out
 * @param hasStreamSlots false from a gateway of version 1, whose streams take ordinary slots
 * @param revisions empty unless the route names a stable revision. While it names a candidate too,
 *     {@code service}, {@code batches} and {@code slotLevels} are those of the stable pods alone
 * @param splitsRequests false from a gateway below version 3, which takes all pods to be alike
 */
public record LoadReport(
    double interval,
    Arrivals arrivals,
    Occupancy occupancy,
    Outcomes outcomes,
    Service service,
    BatchLoad batches,
    List<PodLoad> pods,
    @Nullable SpillLoad spill,
    List<ClassLoad> classes,
    List<SlotLevel> slotLevels,
    boolean hasStreamSlots,
    List<RevisionLoad> revisions,
    boolean splitsRequests) {

  public LoadReport {
    pods = List.copyOf(pods);
    classes = List.copyOf(requireNonNullElse(classes, List.of()));
    slotLevels = List.copyOf(requireNonNullElse(slotLevels, List.of()));
    revisions = List.copyOf(requireNonNullElse(revisions, List.of()));
  }

  /** The report of a function whose route names no revision. */
  public LoadReport(
      double interval,
      Arrivals arrivals,
      Occupancy occupancy,
      Outcomes outcomes,
      Service service,
      BatchLoad batches,
      List<PodLoad> pods,
      @Nullable SpillLoad spill,
      List<ClassLoad> classes,
      List<SlotLevel> slotLevels,
      boolean hasStreamSlots) {
    this(
        interval,
        arrivals,
        occupancy,
        outcomes,
        service,
        batches,
        pods,
        spill,
        classes,
        slotLevels,
        hasStreamSlots,
        List.of(),
        true);
  }

  /** The report of a function without zone affinity or classes, and with no word of its limit. */
  public LoadReport(
      double interval,
      Arrivals arrivals,
      Occupancy occupancy,
      Outcomes outcomes,
      Service service,
      BatchLoad batches,
      List<PodLoad> pods) {
    this(
        interval, arrivals, occupancy, outcomes, service, batches, pods, null, List.of(), List.of(),
        true);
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

  /** The parts that add up to the report's arrivals, outcomes and service. */
  public List<ClassLoad> byClass() {
    return classes.isEmpty()
        ? List.of(new ClassLoad(RequestRecord.DEFAULT_CLASS, arrivals.count(), outcomes, service))
        : classes;
  }

  /** One class's part, which is empty if it had no requests. */
  public ClassLoad classNamed(String name) {
    return byClass().stream()
        .filter(load -> load.name().equals(name))
        .findFirst()
        .orElseGet(() -> new ClassLoad(name, 0, Outcomes.NONE, Service.NONE));
  }

  public LoadReport withPods(List<PodLoad> listed) {
    return new LoadReport(
        interval,
        arrivals,
        occupancy,
        outcomes,
        service,
        batches,
        listed,
        spill,
        classes,
        slotLevels,
        hasStreamSlots,
        revisions,
        splitsRequests);
  }

  /**
   * Without what it says of the pods' speed and limit, for a gateway that saw only a part of their
   * load.
   */
  public LoadReport withoutSpeed() {
    List<ClassLoad> parts =
        classes.stream()
            .map(
                part ->
                    new ClassLoad(
                        part.name(), part.arrivals(), part.outcomes(), part.service().untimed()))
            .toList();
    return new LoadReport(
        interval,
        arrivals,
        occupancy,
        outcomes,
        service.untimed(),
        batches,
        pods,
        spill,
        parts,
        List.of(),
        hasStreamSlots,
        revisions,
        splitsRequests);
  }

  /** Adds another gateway's report of the same stretch of time. */
  public LoadReport merge(LoadReport other) {
    return sum(
        other,
        Math.max(interval, other.interval),
        arrivals.merge(other.arrivals),
        occupancy.merge(other.occupancy),
        Merging.byKey(pods, other.pods, PodLoad::name, PodLoad::merge));
  }

  /** Adds the same gateway's next report. Counts add up as in a merge, but time does too. */
  public LoadReport followedBy(LoadReport next) {
    double both = interval + next.interval;
    Map<String, PodLoad> earlier = new HashMap<>();
    pods.forEach(pod -> earlier.put(pod.name(), pod));
    return sum(
        next,
        both,
        arrivals.followedBy(next.arrivals, interval),
        occupancy.followedBy(next.occupancy, both > 0 ? interval / both : 0),
        next.pods.stream()
            .map(pod -> Optional.ofNullable(earlier.get(pod.name())).map(pod::after).orElse(pod))
            .toList());
  }

  private LoadReport sum(
      LoadReport other, double seconds, Arrivals came, Occupancy present, List<PodLoad> loads) {
    return new LoadReport(
        seconds,
        came,
        present,
        outcomes.merge(other.outcomes),
        service.merge(other.service),
        batches.merge(other.batches),
        loads,
        spill == null ? other.spill : other.spill == null ? spill : spill.merge(other.spill),
        classes.isEmpty() && other.classes.isEmpty()
            ? List.of()
            : Merging.byKey(byClass(), other.byClass(), ClassLoad::name, ClassLoad::merge),
        Merging.byKey(slotLevels, other.slotLevels, SlotLevel::slots, SlotLevel::merge),
        hasStreamSlots && other.hasStreamSlots,
        Merging.byKey(revisions, other.revisions, RevisionLoad::revision, RevisionLoad::merge),
        splitsRequests && other.splitsRequests);
  }
}
