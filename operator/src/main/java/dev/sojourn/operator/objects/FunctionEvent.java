package dev.sojourn.operator.objects;

import dev.sojourn.crds.FunctionService;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.EventBuilder;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** An Event that {@code kubectl describe} shows under a function. */
public final class FunctionEvent {
  private FunctionEvent() {}

  public static Event of(
      FunctionService function, String type, String reason, String message, Instant now) {
    ObjectMeta subject = function.getMetadata();
    String time = now.truncatedTo(ChronoUnit.SECONDS).toString();
    return new EventBuilder()
        .withNewMetadata()
        .withNamespace(subject.getNamespace())
        .withGenerateName(subject.getName() + "-")
        .endMetadata()
        .withNewInvolvedObject()
        .withApiVersion(function.getApiVersion())
        .withKind(function.getKind())
        .withNamespace(subject.getNamespace())
        .withName(subject.getName())
        .withUid(subject.getUid())
        .endInvolvedObject()
        .withNewSource("sojourn-operator", null)
        .withType(type)
        .withReason(reason)
        .withMessage(message)
        .withCount(1)
        .withFirstTimestamp(time)
        .withLastTimestamp(time)
        .build();
  }
}
