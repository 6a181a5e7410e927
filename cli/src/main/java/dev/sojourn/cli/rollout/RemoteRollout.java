package dev.sojourn.cli.rollout;

import static java.util.stream.Collectors.toSet;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.output.Format;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.Promotion;
import dev.sojourn.crds.RolloutStatus;
import dev.sojourn.crds.WorkloadRef;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A function that has rollouts, as it was last read from a cluster. */
record RemoteRollout(KubernetesClient client, FunctionService function) {
  /** Unlike a watch, reading again needs only the right to get the function. */
  private static final Duration POLL = Duration.ofMillis(500);

  /** Twice the time that a standby operator takes to lead. */
  private static final double OPERATOR_PATIENCE = 30;

  RemoteRollout {
    WorkloadRef attached = function.getSpec().workloadRef();
    if (attached != null) {
      throw new BadInputException(
          "%s has a workloadRef, so its Deployment keeps its own rollouts; use kubectl rollout on deployment/%s"
              .formatted(function.getMetadata().getName(), attached.name()));
    }
  }

  String name() {
    return function.getMetadata().getName();
  }

  RolloutStatus status() {
    return statusOf(function)
        .orElseThrow(
            () ->
                new IllegalStateException(
                    name() + " has no rollout in its status yet; sojourn explain tells why"));
  }

  /** Oldest first. */
  List<StoredRevision> history() {
    return client
        .apps()
        .controllerRevisions()
        .inNamespace(function.getMetadata().getNamespace())
        .withLabel(Names.FUNCTION_LABEL, name())
        .list()
        .getItems()
        .stream()
        .filter(stored -> stored.hasOwnerReferenceFor(function))
        .flatMap(stored -> StoredRevision.read(stored).stream())
        .sorted(Comparator.comparingLong(StoredRevision::number))
        .toList();
  }

  /** Returns once the revision no longer waits for the user. */
  RolloutSummary promote(String revision) {
    Set<String> waiting =
        Set.of(RolloutStatus.HOLDING, RolloutStatus.REFUSED, RolloutStatus.ROLLING_BACK);
    return annotate(
        Names.PROMOTE_ANNOTATION,
        Promotion.of(revision, function()),
        after -> !waiting.contains(after.phase()));
  }

  /** Returns once the rollout names a revision that it did not before. */
  RolloutSummary restart(Instant now) {
    Set<String> before = revisions(status());
    return annotate(
        Names.RESTART_ANNOTATION,
        now.truncatedTo(ChronoUnit.MILLIS).toString(),
        after -> !before.containsAll(revisions(after)));
  }

  /** Writes a revision's template to the spec, unless the spec has changed since it was read. */
  void restore(StoredRevision revision) {
    ObjectMeta metadata = function.getMetadata();
    List<Map<String, Object>> operations = new ArrayList<>();
    operations.add(
        Map.of("op", "test", "path", "/metadata/generation", "value", metadata.getGeneration()));
    operations.add(Map.of("op", "replace", "path", "/spec/template", "value", revision.template()));
    // An earlier promotion must not spare a template its test when it comes back.
    Map<String, String> annotations = new TreeMap<>(metadata.getAnnotations());
    annotations.remove(Names.PROMOTE_ANNOTATION);
    annotations.compute(Names.RESTART_ANNOTATION, (key, present) -> revision.restartedAt());
    if (!annotations.equals(metadata.getAnnotations())) {
      operations.add(Map.of("op", "add", "path", "/metadata/annotations", "value", annotations));
    }
    patch(PatchType.JSON, operations);
  }

  /** The function once it meets the condition, or as it was last seen after {@code seconds}. */
  FunctionService await(Predicate<FunctionService> condition, double seconds) {
    long start = System.nanoTime();
    FunctionService seen = function;
    while (!condition.test(seen) && (System.nanoTime() - start) / 1e9 < seconds) {
      try {
        Thread.sleep(POLL.toMillis());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IllegalStateException("interrupted", e);
      }
      seen = read().orElse(seen);
    }
    return seen;
  }

  /**
   * Waits for the operator to act. An annotation does not raise the generation, so until then a
   * script could not tell that the status is out of date.
   */
  private RolloutSummary annotate(String key, String value, Predicate<RolloutStatus> acted) {
    patch(PatchType.JSON_MERGE, Map.of("metadata", Map.of("annotations", Map.of(key, value))));
    Predicate<FunctionService> done = seen -> statusOf(seen).filter(acted).isPresent();
    FunctionService last = await(done, OPERATOR_PATIENCE);
    if (!done.test(last)) {
      throw new IllegalStateException(
          "the annotation %s is set, but the operator has not acted on it in %s; sojourn explain %s may tell why"
              .formatted(key, Format.duration(OPERATOR_PATIENCE), name()));
    }
    return RolloutSummary.of(last);
  }

  /** Empty while the API server cannot answer. */
  private Optional<FunctionService> read() {
    FunctionService seen;
    try {
      seen = client.resource(function).get();
    } catch (KubernetesClientException e) {
      if (e.getCode() / 100 == 4 && e.getCode() != 429) {
        throw e;
      }
      return Optional.empty();
    }
    if (seen == null || !seen.getMetadata().getUid().equals(function.getMetadata().getUid())) {
      throw new IllegalStateException(name() + " has been deleted");
    }
    return Optional.of(seen);
  }

  private void patch(PatchType type, Object patch) {
    client
        .resource(function)
        .patch(
            new PatchContext.Builder()
                .withPatchType(type)
                .withFieldManager("sojourn-rollout")
                .build(),
            client.getKubernetesSerialization().asJson(patch));
  }

  private static Optional<RolloutStatus> statusOf(FunctionService function) {
    return Optional.ofNullable(function.getStatus()).map(FunctionServiceStatus::rollout);
  }

  private static Set<String> revisions(RolloutStatus status) {
    return Stream.of(status.stable(), status.candidate(), status.previous(), status.refused())
        .filter(Objects::nonNull)
        .collect(toSet());
  }
}
