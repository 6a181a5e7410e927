package dev.sojourn.extender.cluster;

import dev.sojourn.crds.Names;
import dev.sojourn.extender.placement.FunctionPod;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.net.HttpURLConnection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Writes on each pod why its node won. Thread-safe; holds one note at most for each living pod. */
public final class PlacementNotes {
  /** A standby extender ranks nothing, so it gives the leading one time to write first. */
  private static final double UNRANKED_DELAY_SECONDS = 10;

  private record Note(FunctionPod pod, String text, double due) {}

  private final KubernetesClient client;
  private final Map<String, Note> unwritten = new ConcurrentHashMap<>();

  public PlacementNotes(KubernetesClient client) {
    this.client = client;
  }

  /** Writes the notes that are due. One that fails stays for the next call. */
  public void flush(double now) {
    for (Note note : List.copyOf(unwritten.values())) {
      if (note.due <= now) {
        write(note);
        unwritten.remove(note.pod.uid(), note);
      }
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
      if (e.getCode() != HttpURLConnection.HTTP_NOT_FOUND) {
        throw e;
      }
    }
  }
}
