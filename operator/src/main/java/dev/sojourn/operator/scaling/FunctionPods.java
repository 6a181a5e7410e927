package dev.sojourn.operator.scaling;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.autoscaler.control.Replacement;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceSpec;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.RolloutSpec;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.cluster.PodState;
import dev.sojourn.operator.objects.Ownership;
import dev.sojourn.operator.workload.DrainTracker;
import dev.sojourn.operator.workload.GroupScaler;
import dev.sojourn.operator.workload.PodGroup;
import dev.sojourn.reports.LoadReport;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * One function's pods of all revisions. It reads caches, and queues writes, each of which looks at
 * the caches again when its turn comes. {@link FunctionScaler}'s lock guards it.
 */
final class FunctionPods {
  /** For how long, beyond the function's timeout, an answer that has begun may keep its pod. */
  private static final Duration STREAM_LIMIT = Duration.ofHours(1);

  private final String key;
  private final ClusterView view;
  private final ReplicaWriter writer;
  private final GroupScaler scaler;
  private final Replacements replacements;
  private final InstantSource clock;
  private final DrainTracker drains = new DrainTracker();
  private final Map<String, Integer> lastOrdered = new HashMap<>();
  private volatile FunctionService function;

  FunctionPods(
      FunctionService function,
      ClusterView view,
      ReplicaWriter writer,
      GroupScaler scaler,
      Replacements replacements,
      InstantSource clock) {
    this.key = Cache.key(function);
    this.function = function;
    this.view = view;
    this.writer = writer;
    this.scaler = scaler;
    this.replacements = replacements;
    this.clock = clock;
  }

  FunctionService function() {
    return function;
  }

  void update(FunctionService changed) {
    function = changed;
  }

  /** False while the Deployment is missing, or is no longer the function's. */
  boolean exists() {
    return view.deploymentOf(function).isPresent();
  }

  List<PodGroup> groups() {
    return PodGroup.of(function, view);
  }

  /** Whether the revision's template is kept. */
  boolean isStored(String revision) {
    return view.revisions().ofFunction(key).stream()
        .filter(stored -> Ownership.owns(function, stored))
        .anyMatch(
            stored -> revision.equals(stored.getMetadata().getLabels().get(Names.REVISION_LABEL)));
  }

  /** All that carry the function's label. */
  List<Pod> all() {
    return view.pods().ofFunction(key);
  }

  /** An order takes several writes, between which the marks and the count do not agree. */
  int ordered(String revision) {
    boolean settled = !writer.writing(key, revision);
    List<PodGroup> groups = groups();
    lastOrdered.keySet().removeIf(known -> PodGroup.find(groups, known).isEmpty());
    return PodGroup.find(groups, revision)
        .map(
            group ->
                lastOrdered.merge(revision, group.ordered(), (last, now) -> settled ? now : last))
        .orElse(0);
  }

  /** An order for a revision that has no object yet is dropped; the loop gives it again. */
  void scale(String revision, int count, List<String> removalOrder) {
    Set<String> finished = finished();
    write(revision, group -> scaler.scale(group, count, removalOrder, finished));
  }

  void wake(String revision, int count) {
    writer.wake(
        key,
        revision,
        count,
        needed -> {
          Optional<PodGroup> tooFew = group(revision).filter(group -> group.ordered() < needed);
          tooFew.ifPresent(group -> scaler.scale(group, needed, List.of(), Set.of()));
          return tooFew.isPresent();
        });
  }

  /** Anyone can put the function's label on a pod, and nothing would bring such a pod back. */
  void replace(Replacement replacement) {
    Predicate<Pod> isOutlier = pod -> pod.getMetadata().getName().equals(replacement.pod());
    writeWhere(
        isOutlier,
        group ->
            group.active().stream()
                .filter(isOutlier)
                .forEach(
                    pod ->
                        replacements.attempt(
                            function, pod, replacement, () -> scaler.replace(group, pod))));
  }

  /** Takes a round in which every gateway was heard. */
  void observe(LoadReport report) {
    drains.observe(all(), report);
  }

  /** Removes the pods that have drained. */
  void finishDrains() {
    Set<String> finished = finished();
    if (!finished.isEmpty()) {
      writeWhere(
          pod -> finished.contains(pod.getMetadata().getName()),
          group -> scaler.scale(group, group.ordered(), List.of(), finished));
    }
  }

  /** For when the count is no longer Sojourn's. */
  void cancelDrains() {
    writeWhere(pod -> PodState.draining(pod) && !PodState.terminating(pod), scaler::cancelDrains);
  }

  private void writeWhere(Predicate<Pod> concerned, Consumer<PodGroup> change) {
    groups().stream()
        .filter(group -> group.pods().stream().anyMatch(concerned))
        .forEach(group -> write(group.revision(), change));
  }

  private void write(String revision, Consumer<PodGroup> change) {
    writer.order(key, revision, () -> group(revision).ifPresent(change));
  }

  private Optional<PodGroup> group(String revision) {
    return PodGroup.find(groups(), revision);
  }

  /** Without surge, no pod can start until the last has gone, so an endless stream is an outage. */
  private Set<String> finished() {
    List<Pod> pods = all();
    FunctionServiceSpec spec = function.getSpec();
    boolean surge = requireNonNullElse(spec.rollout(), RolloutSpec.DEFAULT).surge();
    Duration timeout = Duration.ofMillis((long) (1000 * spec.timeoutSeconds()));
    boolean inTheWay = !surge && pods.stream().noneMatch(PodState::serving);
    return drains.finished(pods, inTheWay ? timeout : timeout.plus(STREAM_LIMIT), clock.instant());
  }
}
