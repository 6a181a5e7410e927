package dev.sojourn.cli.rollout;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.apps.ControllerRevision;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A template as the operator keeps it in a ControllerRevision.
 *
 * @param number rises with each rollout
 * @param restartedAt the function's restart annotation, which is part of the revision
 * @param wasStable whether it has been a good template, as against a refused or dropped one
 */
record StoredRevision(
    long number,
    String name,
    @Nullable String created,
    ObjectNode template,
    @Nullable String restartedAt,
    boolean wasStable) {
  private static final int VERSION = 1;

  /** Empty if it is damaged or of an unknown version. */
  static Optional<StoredRevision> read(ControllerRevision stored) {
    ObjectMeta metadata = stored.getMetadata();
    JsonNode data = new ObjectMapper().valueToTree(requireNonNullElse(stored.getData(), Map.of()));
    String name = metadata.getLabels().get(Names.REVISION_LABEL);
    if (name == null
        || data.path("version").asInt() != VERSION
        || !(data.path("template") instanceof ObjectNode template)) {
      return Optional.empty();
    }
    return Optional.of(
        new StoredRevision(
            stored.getRevision(),
            name,
            metadata.getCreationTimestamp(),
            template,
            data.path("restartedAt").textValue(),
            metadata.getAnnotations().containsKey(Names.WAS_STABLE_ANNOTATION)));
  }

  List<String> images() {
    return template
        .at("/spec/containers")
        .valueStream()
        .map(one -> one.path("image").asText())
        .toList();
  }

  List<FieldChange> templateChanges(FunctionService function) {
    return FieldChange.between("spec.template", function.getSpec().template(), template);
  }

  /** What would have to change in the function for it to ask for this revision. */
  List<FieldChange> changesTo(FunctionService function) {
    List<FieldChange> changes = new ArrayList<>(templateChanges(function));
    changes.addAll(
        FieldChange.between(
            "metadata.annotations[" + Names.RESTART_ANNOTATION + "]",
            TextNode.valueOf(function.getMetadata().getAnnotations().get(Names.RESTART_ANNOTATION)),
            TextNode.valueOf(restartedAt)));
    return changes;
  }
}
