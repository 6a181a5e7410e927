package dev.sojourn.operator.cluster;

import io.fabric8.kubernetes.api.model.HasMetadata;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;

/** A cache that {@link FakeCluster} fills at once. */
final class FakeCache<T extends HasMetadata> implements Cache<T> {
  private final Map<String, T> objects = new TreeMap<>();
  private final List<Listener<T>> listeners = new ArrayList<>();
  private final Class<T> kind;
  private final Predicate<HasMetadata> selector;

  FakeCache(Class<T> kind, Predicate<HasMetadata> selector) {
    this.kind = kind;
    this.selector = selector;
  }

  /** As a watch: an object that is no longer selected counts as deleted. */
  void watch(HasMetadata changed, boolean deleted) {
    if (!kind.isInstance(changed)) {
      return;
    }
    T object = kind.cast(changed);
    if (!deleted && selector.test(object)) {
      objects.put(Cache.key(object), object);
      listeners.forEach(listener -> listener.changed(object, false));
    } else if (objects.remove(Cache.key(object)) != null) {
      listeners.forEach(listener -> listener.changed(object, true));
    }
  }

  @Override
  public Optional<T> get(String key) {
    return Optional.ofNullable(objects.get(key));
  }

  @Override
  public List<T> ofFunction(String functionKey) {
    return all().stream().filter(object -> Cache.functionKey(object).equals(functionKey)).toList();
  }

  @Override
  public List<T> all() {
    return List.copyOf(objects.values());
  }

  @Override
  public void listen(Listener<T> listener) {
    listeners.add(listener);
  }

  /** The watch has brought it already. */
  @Override
  public void written(T object) {}
}
