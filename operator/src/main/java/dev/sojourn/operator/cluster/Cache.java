package dev.sojourn.operator.cluster;

import dev.sojourn.crds.Names;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * The watched objects of one kind, grouped by the function that they are labelled with. Any thread
 * may read it; nobody may change the objects that it hands out.
 */
public final class Cache<T extends HasMetadata> {
  private final Map<String, T> byName = new HashMap<>();
  private final Map<String, Map<String, T>> byFunction = new HashMap<>();
  private final List<Listener<T>> listeners = new CopyOnWriteArrayList<>();

  /** Hears of each change on the watch's thread, so it must not block. */
  public interface Listener<T> {
    void changed(T object, boolean deleted);
  }

  /** The {@code namespace/name} of the function that an object is labelled with. */
  public static String functionKey(HasMetadata object) {
    ObjectMeta metadata = object.getMetadata();
    return Names.key(
        metadata.getNamespace(), metadata.getLabels().getOrDefault(Names.FUNCTION_LABEL, ""));
  }

  /** An object's own {@code namespace/name}, or its name if it is in no namespace. */
  public static String key(HasMetadata object) {
    ObjectMeta metadata = object.getMetadata();
    return metadata.getNamespace() == null
        ? metadata.getName()
        : Names.key(metadata.getNamespace(), metadata.getName());
  }

  public synchronized Optional<T> get(String key) {
    return Optional.ofNullable(byName.get(key));
  }

  public synchronized List<T> ofFunction(String functionKey) {
    return List.copyOf(byFunction.getOrDefault(functionKey, Map.of()).values());
  }

  public synchronized List<T> all() {
    return List.copyOf(byName.values());
  }

  public void listen(Listener<T> listener) {
    listeners.add(listener);
  }

  /** Takes the answer to our own write, so that it is not repeated before the watch brings it. */
  public synchronized void written(T object) {
    if (byName.containsKey(key(object))) {
      store(object);
    }
  }

  /** Takes an added or changed object from the watch. */
  public void put(T object) {
    store(object);
    listeners.forEach(listener -> listener.changed(object, false));
  }

  /** Takes a deletion from the watch. */
  public void remove(T object) {
    drop(key(object));
    listeners.forEach(listener -> listener.changed(object, true));
  }

  private synchronized void store(T object) {
    T known = byName.get(key(object));
    if (known == null || !isOlder(object, known)) {
      // They are half of an object's size, and nothing here reads them.
      object.getMetadata().setManagedFields(List.of());
      drop(key(object));
      byName.put(key(object), object);
      byFunction
          .computeIfAbsent(functionKey(object), key -> new HashMap<>())
          .put(key(object), object);
    }
  }

  private synchronized void drop(String key) {
    T known = byName.remove(key);
    if (known != null) {
      byFunction.computeIfPresent(
          functionKey(known),
          (function, objects) -> {
            objects.remove(key);
            return objects.isEmpty() ? null : objects;
          });
    }
  }

  /** Resource versions of one kind are decimal numbers that only grow. */
  private static boolean isOlder(HasMetadata object, HasMetadata other) {
    return Comparator.comparingInt(String::length)
            .thenComparing(Comparator.naturalOrder())
            .compare(
                object.getMetadata().getResourceVersion(), other.getMetadata().getResourceVersion())
        < 0;
  }
}
