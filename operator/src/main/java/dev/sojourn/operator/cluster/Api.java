package dev.sojourn.operator.cluster;

import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.LabelSelector;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The calls that the operator makes. Each throws {@link KubernetesClientException} on failure. */
public interface Api {
  /** The server's own copy of the object with this kind and name, past any cache. */
  <T extends HasMetadata> Optional<T> fetch(T named);

  <T extends HasMetadata> Optional<T> fetch(Class<T> kind, String namespace, String name);

  /** Server-side apply, which creates the object if need be. Unknown fields are refused. */
  <T extends HasMetadata> T apply(T desired);

  /** Merges a patch into this very object, and never into a later one of the same name. */
  <T extends HasMetadata> T merge(T object, Map<String, ?> patch);

  void replaceStatus(HasMetadata object, Object status);

  void create(HasMetadata object);

  /** Deletes this very object, if it is still there. */
  void delete(HasMetadata object);

  /** Tries an eviction as a dry run. If a disruption budget forbids it, that gives 429. */
  void checkEviction(Pod pod);

  <T extends HasMetadata> List<T> list(Class<T> kind, String namespace);

  /** Returns at once; the listener hears of the pods that exist too. */
  PodWatch watchPods(String namespace, LabelSelector selector, Cache.Listener<Pod> listener);
}
