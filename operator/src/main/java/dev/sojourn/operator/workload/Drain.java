package dev.sojourn.operator.workload;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.crds.Names;
import dev.sojourn.operator.cluster.PodState;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;

/** How far a pod has come in leaving. It is kept in the pod's annotations, to outlast a restart. */
public enum Drain {
  /** It is not needed, and is taken back if the count rises. */
  SURPLUS("-1000"),
  /** It is being replaced, and is never taken back. */
  OUTLIER("-1000"),
  /** It holds no request, and is about to be deleted. */
  DONE("-2000");

  private static final String SINCE_ANNOTATION = Names.DRAINING_ANNOTATION + "-since";

  private final String deletionCost;

  Drain(String deletionCost) {
    this.deletionCost = deletionCost;
  }

  /** Gateways drain a pod whatever the annotation's value, so an unknown one counts as surplus. */
  static Optional<Drain> of(Pod pod) {
    return Optional.ofNullable(pod.getMetadata().getAnnotations().get(Names.DRAINING_ANNOTATION))
        .map(
            value ->
                Arrays.stream(values())
                    .filter(drain -> drain.name().equals(value))
                    .findFirst()
                    .orElse(SURPLUS));
  }

  /** Whether the pod still takes up room, though no count includes it. */
  public static boolean isLeaving(Pod pod) {
    return !PodState.ended(pod) && (PodState.terminating(pod) || DONE.marks(pod));
  }

  /** Empty if somebody else has marked the pod. */
  static Optional<Instant> since(Pod pod) {
    try {
      return Optional.ofNullable(pod.getMetadata().getAnnotations().get(SINCE_ANNOTATION))
          .map(Instant::parse);
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }

  /** The annotations of a merge patch that makes a pod serve again. */
  public static ObjectNode cancellation() {
    return JsonNodeFactory.instance
        .objectNode()
        .putNull(Names.DRAINING_ANNOTATION)
        .putNull(SINCE_ANNOTATION)
        .putNull(PodState.DELETION_COST);
  }

  boolean marks(Pod pod) {
    return of(pod).equals(Optional.of(this));
  }

  Map<String, String> annotations(Instant now) {
    return Map.of(
        Names.DRAINING_ANNOTATION,
        name(),
        SINCE_ANNOTATION,
        now.toString(),
        PodState.DELETION_COST,
        deletionCost);
  }
}
