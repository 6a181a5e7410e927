package dev.sojourn.extender.cluster;

import dev.sojourn.crds.Names;
import dev.sojourn.extender.placement.FunctionPod;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.net.HttpURLConnection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes on each pod why its node won. Thread-safe; holds one note at most for each living pod. */
public final class PlacementNotes {
  /** A standby extender ranks nothing, so it gives the leading one time to write first. */
  private static final double UNRANKED_DELAY_SECONDS = 10;

  private static final int TOO_MANY_REQUESTS = 429;
  private static final Logger LOG = LoggerFactory.getLogger(PlacementNotes.class);

  private record Note(FunctionPod pod, String text, double due) {}

  private final KubernetesClient client;
  private final Map<String, Note> unwritten = new ConcurrentHashMap<>();

  public PlacementNotes(KubernetesClient client) {
    this.client = client;
  }

  /** Writes the notes that are due. While the API server is away they stay for the next call. */
  public void flush(double now) {
    List<Note> due =
        unwritten.values().stream()
            .filter(note -> note.due <= now)
            .sorted(Comparator.comparingDouble(Note::due))
            .toList();
    for (Note note : due) {
      try {
        write(note);
      } catch (KubernetesClientException e) {
        // It goes last, as the fault may be this pod's alone: a webhook that is down gives a 500.
        unwritten.replace(note.pod.uid(), note, new Note(note.pod, note.text, now));
        throw e;
      }
      unwritten.remove(note.pod.uid(), note);
    }
  }

  void ranked(FunctionPod pod, String reason) {
    unwritten.put(pod.uid(), new Note(pod, reason, Double.NEGATIVE_INFINITY));
  }

  void unranked(FunctionPod pod, double now) {
    String text =
        pod.node()
            + " was not ranked: no other node fitted the pod, or the extender did not answer.";
    unwritten.put(pod.uid(), new Note(pod, text, now + UNRANKED_DELAY_SECONDS));
  }

  void drop(FunctionPod pod) {
    unwritten.remove(pod.uid());
  }

  private void write(Note note) {
    var patch =
        Map.of("metadata", Map.of("annotations", Map.of(Names.PLACEMENT_ANNOTATION, note.text)));
    try {
      client
          .pods()
          .inNamespace(note.pod.namespace())
          .withName(note.pod.name())
          .patch(
              PatchContext.of(PatchType.JSON_MERGE),
              client.getKubernetesSerialization().asJson(patch));
    } catch (KubernetesClientException e) {
      // A refusal, as by a webhook, would come again and hold up every other pod's note.
      if (e.getCode() / 100 != 4 || e.getCode() == TOO_MANY_REQUESTS) {
        throw e;
      }
      if (e.getCode() != HttpURLConnection.HTTP_NOT_FOUND) {
        LOG.warn(
            "Cannot annotate pod {}/{}: {}", note.pod.namespace(), note.pod.name(), e.getMessage());
      }
    }
  }
}
