package dev.sojourn.extender.cluster;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.Names;
import dev.sojourn.extender.placement.FunctionPod;
import dev.sojourn.extender.placement.Placer;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.informers.cache.ReducedStateItemStore;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleSupplier;

/** Tells the placer where function pods really went. */
public final class FunctionPods {
  private final Placer placer;
  private final PlacementNotes notes;
  private final String schedulerName;
  private final DoubleSupplier clock;

  /** By {@code namespace/name}; the informer keeps only keys, as whole pods would not fit. */
  private final Map<String, FunctionPod> known = new ConcurrentHashMap<>();

  public FunctionPods(
      Placer placer, PlacementNotes notes, String schedulerName, DoubleSupplier clock) {
    this.placer = placer;
    this.notes = notes;
    this.schedulerName = schedulerName;
    this.clock = clock;
  }

  /** With no namespaces, watches all. */
  public void watch(KubernetesClient client, List<String> namespaces) {
    for (var pods :
        namespaces.isEmpty()
            ? List.of(client.pods().inAnyNamespace())
            : namespaces.stream().map(client.pods()::inNamespace).toList()) {
      new Watch<Pod>(this::changed, this::deleted)
          .of(pods.withLabel(Names.FUNCTION_LABEL))
          .itemStore(
              new ReducedStateItemStore<>(
                  ReducedStateItemStore.NAME_KEY_STATE,
                  Pod.class,
                  client.getKubernetesSerialization()))
          .start();
    }
  }

  void changed(Pod object) {
    FunctionPod pod = FunctionPod.of(object);
    FunctionPod before = known.put(Names.key(pod.namespace(), pod.name()), pod);
    if (before != null && !before.uid().equals(pod.uid())) {
      placer.gone(before);
    }
    if (pod.node().isEmpty()) {
      return;
    }
    Map<String, String> annotations =
        requireNonNullElse(object.getMetadata().getAnnotations(), Map.of());
    if (annotations.containsKey(Names.PLACEMENT_ANNOTATION)) {
      notes.drop(pod);
    } else if (before != null
        && before.node().isEmpty()
        && schedulerName.equals(object.getSpec().getSchedulerName())) {
      notes.unranked(pod, clock.getAsDouble());
    }
    placer.bound(pod, clock.getAsDouble()).ifPresent(reason -> notes.ranked(pod, reason));
    if (object.getMetadata().getDeletionTimestamp() != null || hasEnded(object)) {
      placer.gone(pod);
    }
  }

  /** An evicted pod stays in the API, and would otherwise count as one that is starting. */
  private static boolean hasEnded(Pod pod) {
    String phase = pod.getStatus() == null ? null : pod.getStatus().getPhase();
    return "Failed".equals(phase) || "Succeeded".equals(phase);
  }

  private void deleted(Pod object) {
    FunctionPod pod =
        known.remove(
            Names.key(object.getMetadata().getNamespace(), object.getMetadata().getName()));
    if (pod != null) {
      placer.gone(pod);
      notes.drop(pod);
    }
  }
}
