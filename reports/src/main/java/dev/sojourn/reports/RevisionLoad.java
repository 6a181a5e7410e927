package dev.sojourn.reports;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One template's part of a load report. The stable template's speed is in the report itself, so
 * only a candidate has more than tallies here.
 *
 * @param tallies by request class, as is {@code service}
 */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record RevisionLoad(
    String revision,
    Map<String, Tally> tallies,
    Map<String, Service> service,
    List<SlotLevel> slotLevels,
    @Nullable BatchLoad batches) {
  public RevisionLoad {
    tallies = Map.copyOf(requireNonNullElse(tallies, Map.of()));
    service = Map.copyOf(requireNonNullElse(service, Map.of()));
    slotLevels = List.copyOf(requireNonNullElse(slotLevels, List.of()));
  }

  public RevisionLoad(String revision, Map<String, Tally> tallies) {
    this(revision, tallies, Map.of(), List.of(), null);
  }

  /** The report of a function that had only this candidate's pods, and no queue. */
  public LoadReport alone(double interval) {
    List<ClassLoad> classes = new ArrayList<>();
    ClassLoad all = new ClassLoad(revision, 0, Outcomes.NONE, Service.NONE);
    for (var part : new TreeMap<>(service).entrySet()) {
      Tally tally = tallies.getOrDefault(part.getKey(), Tally.NONE);
      var outcomes =
          new Outcomes(
              part.getValue().times(),
              tally.answers(),
              tally.errors(),
              0,
              0,
              tally.errors(),
              Map.of());
      var load = new ClassLoad(part.getKey(), tally.answers(), outcomes, part.getValue());
      classes.add(load);
      all = all.merge(load);
    }
    int peak = all.service().levels().stream().mapToInt(LevelLoad::concurrency).max().orElse(0);
    return new LoadReport(
        interval,
        new Arrivals(all.arrivals(), 0, List.of()),
        new Occupancy(0, 0, 0, peak, 0, 0),
        all.outcomes(),
        all.service(),
        requireNonNullElse(batches, BatchLoad.NONE),
        List.of(),
        null,
        classes,
        slotLevels,
        true);
  }

  RevisionLoad merge(RevisionLoad other) {
    return new RevisionLoad(
        revision,
        Tally.sum(tallies, other.tallies),
        Merging.byKey(service, other.service, Service::merge),
        Merging.byKey(slotLevels, other.slotLevels, SlotLevel::slots, SlotLevel::merge),
        batches == null
            ? other.batches
            : batches.merge(requireNonNullElse(other.batches, BatchLoad.NONE)));
  }
}
