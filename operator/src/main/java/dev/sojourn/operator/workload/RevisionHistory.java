package dev.sojourn.operator.workload;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.RolloutStatus;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.objects.Ownership;
import dev.sojourn.operator.objects.PoolNodes;
import dev.sojourn.operator.objects.Revision;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.apps.ControllerRevision;
import io.fabric8.kubernetes.api.model.apps.ControllerRevisionBuilder;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A function's templates, each in a ControllerRevision. One is made for each pass. */
final class RevisionHistory {
  static final int LIMIT = 10;

  private static final int VERSION = 1;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final FunctionService function;
  private final Api api;
  private final Cache<ControllerRevision> cache;
  private final Map<String, ControllerRevision> byName = new HashMap<>();

  RevisionHistory(FunctionService function, Api api, Cache<ControllerRevision> cache) {
    this.function = function;
    this.api = api;
    this.cache = cache;
    cache.ofFunction(Cache.key(function)).stream()
        .filter(stored -> Ownership.owns(function, stored))
        .forEach(stored -> byName.put(nameOf(stored), stored));
  }

  /** Empty if it is not stored, or is damaged or of an unknown version. */
  Optional<Revision> find(String name) {
    ControllerRevision stored = byName.get(name);
    JsonNode data = JSON.valueToTree(stored == null ? Map.of() : stored.getData());
    if (data.path("version").asInt() != VERSION
        || !(data.path("template") instanceof ObjectNode template)) {
      return Optional.empty();
    }
    Map<String, String> nodeSelector = new HashMap<>();
    data.path("nodeSelector").forEachEntry((key, value) -> nodeSelector.put(key, value.asText()));
    return Optional.of(
        new Revision(name, template, data.path("restartedAt").textValue(), nodeSelector));
  }

  /** The spec's revision, under a name that no revision for other nodes has. */
  Revision named(Revision wanted) {
    Revision renamed = wanted.namedAfterItsNodes();
    boolean taken = find(wanted.name()).filter(other -> !sameNodes(other, wanted)).isPresent();
    return taken || find(renamed.name()).isPresent() ? renamed : wanted;
  }

  /**
   * Stores a template that runs, unless it is known. The first release kept no history, so it is
   * the spec's if that matches, and else all that is left of it: the Deployment's.
   */
  void recover(String name, PodTemplateSpec running, Revision wanted) {
    if (find(name).isEmpty()) {
      var found = new Revision(name, JSON.valueToTree(running), null, Map.of());
      boolean matches = name.equals(wanted.name()) && sameNodes(found, wanted);
      Revision renamed = wanted.namedAfterItsNodes();
      record(matches ? wanted : name.equals(renamed.name()) ? renamed : found);
    }
  }

  /** Stores a revision as the latest. */
  void record(Revision revision) {
    long latest =
        byName.values().stream().mapToLong(ControllerRevision::getRevision).max().orElse(0);
    ControllerRevision stored = byName.get(revision.name());
    if (stored != null && find(revision.name()).isEmpty()) {
      // Its data cannot be changed.
      api.delete(stored);
      stored = null;
    }
    if (stored == null) {
      ControllerRevision fresh = object(revision, latest + 1);
      stored =
          api.fetch(fresh)
              .filter(found -> Ownership.owns(function, found))
              .orElseGet(() -> api.apply(fresh));
    } else if (stored.getRevision() < latest) {
      stored = api.merge(stored, Map.of("revision", latest + 1));
    } else {
      return;
    }
    cache.written(stored);
    byName.put(revision.name(), stored);
  }

  /** Notes which revisions {@code sojourn rollout undo} may go back to. */
  void follow(RolloutStatus rollout) {
    String refused = rollout.refused();
    if (refused != null) {
      mark(refused, false);
    }
    if (!RolloutStatus.PROVING.equals(rollout.phase()) && !rollout.stable().equals(refused)) {
      mark(rollout.stable(), true);
    }
  }

  private void mark(String name, boolean wasStable) {
    ControllerRevision stored = byName.get(name);
    if (stored != null
        && wasStable
            != stored.getMetadata().getAnnotations().containsKey(Names.WAS_STABLE_ANNOTATION)) {
      var mark =
          JSON.createObjectNode().put(Names.WAS_STABLE_ANNOTATION, wasStable ? "true" : null);
      cache.written(api.merge(stored, Map.of("metadata", Map.of("annotations", mark))));
    }
  }

  /** Deletes the oldest beyond the limit. */
  void prune(Set<String> inUse) {
    byName.values().stream()
        .filter(stored -> !inUse.contains(nameOf(stored)))
        .sorted(Comparator.comparing(ControllerRevision::getRevision))
        .limit(Math.max(0, byName.size() - LIMIT))
        .forEach(api::delete);
  }

  private ControllerRevision object(Revision revision, long number) {
    ObjectNode data = JSON.createObjectNode().put("version", VERSION);
    data.set("template", revision.template());
    if (revision.restartedAt() != null) {
      data.put("restartedAt", revision.restartedAt());
    }
    if (!revision.nodeSelector().isEmpty()) {
      data.set("nodeSelector", JSON.valueToTree(revision.nodeSelector()));
    }
    ControllerRevision object =
        new ControllerRevisionBuilder()
            .withMetadata(
                Ownership.metadata(
                        function, function.getMetadata().getName() + "-" + revision.name())
                    .addToLabels(Names.REVISION_LABEL, revision.name())
                    .build())
            .withRevision(number)
            .build();
    object.setData(data);
    return object;
  }

  private static boolean sameNodes(Revision one, Revision other) {
    return nodes(one).equals(nodes(other));
  }

  private static Map<String, String> nodes(Revision revision) {
    PodSpec pod = JSON.convertValue(revision.template(), PodTemplateSpec.class).getSpec();
    PoolNodes.confine(pod, revision.nodeSelector());
    return pod.getNodeSelector();
  }

  private static String nameOf(ControllerRevision stored) {
    return requireNonNullElse(stored.getMetadata().getLabels().get(Names.REVISION_LABEL), "");
  }
}
