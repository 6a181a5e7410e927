package dev.sojourn.dispatch.recording;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.dispatch.pods.Pod;
import dev.sojourn.dispatch.pods.PodPool;
import dev.sojourn.dispatch.pods.Split;
import dev.sojourn.reports.BatchLoad;
import dev.sojourn.reports.ClassLoad;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Outcomes;
import dev.sojourn.reports.PodLoad;
import dev.sojourn.reports.RequestRecord;
import dev.sojourn.reports.RevisionLoad;
import dev.sojourn.reports.Service;
import dev.sojourn.reports.SlotLevel;
import dev.sojourn.reports.Tally;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Fills a {@link LoadReport}. */
public final class LoadRecorder implements Pod.LevelTimes {
  public final OccupancyRecorder occupancy = new OccupancyRecorder();
  public final TallyRecorder tallies = new TallyRecorder();
  public final SpillRecorder spill = new SpillRecorder();
  private final SlotLevelRecorder slotLevels = new SlotLevelRecorder();
  private final BatchRecorder batches = new BatchRecorder();
  private final BatchRecorder candidateBatches = new BatchRecorder();
  private final ArrivalRecorder arrivals = new ArrivalRecorder();

  /** The default class comes first. That of a class which was removed goes to the next new one. */
  private final List<ClassRecorder> classes = new ArrayList<>(List.of(new ClassRecorder(0)));

  private final Map<String, ClassRecorder> byName = new HashMap<>();
  private double intervalStart;
  private SlotLevelRecorder candidateSlotLevels = new SlotLevelRecorder();
  private Split split = Split.NONE;

  public LoadRecorder(double now) {
    intervalStart = now;
  }

  public void configure(double sloLatency, Map<String, Double> latencyByClass, double timeout) {
    classes.get(0).configure(RequestRecord.DEFAULT_CLASS, sloLatency, timeout);
    byName.keySet().retainAll(latencyByClass.keySet());
    new TreeMap<>(latencyByClass)
        .forEach(
            (name, latency) ->
                byName.computeIfAbsent(name, key -> unused()).configure(name, latency, timeout));
  }

  public void configure(Split changed) {
    String candidate = split.candidate();
    if (!Objects.equals(candidate, changed.candidate())) {
      classes.forEach(
          each -> each.candidateChanged(candidate != null && candidate.equals(changed.stable())));
      candidateSlotLevels = new SlotLevelRecorder();
    }
    split = changed;
    tallies.wanted = changed.stable() != null;
  }

  public SlotLevelRecorder slotLevels(Pod<?> pod) {
    return pod.isStable() ? slotLevels : candidateSlotLevels;
  }

  public BatchRecorder batches(Pod<?> pod) {
    return pod.isStable() ? batches : candidateBatches;
  }

  private ClassRecorder unused() {
    for (ClassRecorder recorder : classes.subList(1, classes.size())) {
      if (!byName.containsValue(recorder)) {
        return recorder;
      }
    }
    classes.add(new ClassRecorder(classes.size()));
    return classes.get(classes.size() - 1);
  }

  public List<ClassRecorder> classes() {
    return classes;
  }

  /** A name that is not known gives the default class. */
  public ClassRecorder classNamed(String name) {
    return byName.isEmpty() ? classes.get(0) : byName.getOrDefault(name, classes.get(0));
  }

  public void arrived(ClassRecorder requestClass, double now) {
    arrivals.add(now - intervalStart);
    requestClass.arrived();
  }

  public void arrivedCold() {
    arrivals.addCold();
  }

  @Override
  public void add(Pod<?> pod, int classIndex, int concurrency, double podSeconds) {
    classes.get(classIndex).service(pod).spent(concurrency, podSeconds);
  }

  /**
   * Gives the load since the last call, and starts afresh.
   *
   * @param slotsPerPod null unless requests keep to their zones
   * @param late the waiting requests that can no longer be on time
   */
  public LoadReport drain(
      PodPool<?> pods, @Nullable Integer slotsPerPod, int batchSizeLimit, int late, double now) {
    List<PodLoad> loads = new ArrayList<>(pods.all().size());
    for (Pod<?> pod : pods.all()) {
      pod.account(now, this);
      loads.add(pod.drainLoad(now));
    }
    double interval = now - intervalStart;
    List<ClassLoad> parts = classes.stream().map(each -> each.drain(interval)).toList();
    Outcomes outcomes = parts.get(0).outcomes();
    Service service = parts.get(0).service();
    for (ClassLoad part : parts.subList(1, parts.size())) {
      outcomes = outcomes.merge(part.outcomes());
      service = service.merge(part.service());
    }
    intervalStart = now;
    return new LoadReport(
        interval,
        arrivals.drain(),
        occupancy.drain(interval, late, now),
        outcomes,
        service,
        batches.drain(batchSizeLimit),
        loads,
        slotsPerPod == null ? null : spill.drain(pods, slotsPerPod),
        byName.isEmpty() ? List.of() : parts,
        slotLevels.drain(interval),
        true,
        drainRevisions(batchSizeLimit, interval),
        true);
  }

  /** The speed of pods that are neither stable nor the candidate's is dropped. */
  private List<RevisionLoad> drainRevisions(int batchSizeLimit, double interval) {
    if (split.stable() == null) {
      return List.of();
    }
    Map<String, Map<String, Tally>> counted = tallies.drain();
    Map<String, Service> service = new HashMap<>();
    classes.forEach(each -> service.put(each.name(), each.drainCandidate()));
    List<SlotLevel> levels = candidateSlotLevels.drain(interval);
    BatchLoad batchLoad = candidateBatches.drain(batchSizeLimit);
    List<RevisionLoad> loads = new ArrayList<>();
    String candidate = split.candidate();
    if (candidate != null) {
      loads.add(
          new RevisionLoad(
              candidate,
              requireNonNullElse(counted.remove(candidate), Map.of()),
              service,
              levels,
              batchLoad));
    }
    counted.forEach((revision, byClass) -> loads.add(new RevisionLoad(revision, byClass)));
    return loads;
  }
}
