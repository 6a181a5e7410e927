package dev.sojourn.operator.cluster;

import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.javaoperatorsdk.operator.api.config.informer.InformerEventSourceConfiguration;
import io.javaoperatorsdk.operator.api.reconciler.EventSourceContext;
import io.javaoperatorsdk.operator.health.InformerHealthIndicator;
import io.javaoperatorsdk.operator.processing.event.Event;
import io.javaoperatorsdk.operator.processing.event.EventHandler;
import io.javaoperatorsdk.operator.processing.event.ResourceID;
import io.javaoperatorsdk.operator.processing.event.source.informer.InformerEventSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * The SDK's informer event source, read as a {@link Cache}. It is empty until it has listed its
 * objects. Once a reconciler has registered it, each change reconciles the object's primary.
 */
final class InformerCache<T extends HasMetadata, P extends HasMetadata>
    extends InformerEventSource<T, P> implements Cache<T> {
  private static final String BY_FUNCTION = "function";

  private final List<Listener<T>> listeners = new CopyOnWriteArrayList<>();

  InformerCache(InformerEventSourceConfiguration<T> configuration, EventSourceContext<P> context) {
    super(configuration, context);
    addIndexers(Map.of(BY_FUNCTION, object -> List.of(Cache.functionKey(object))));
  }

  /** Returns once all that exists is listed. The SDK alone would go on without the list. */
  @Override
  public synchronized void start() {
    super.start();
    if (!informerHealthIndicators().values().stream()
        .allMatch(InformerHealthIndicator::hasSynced)) {
      throw new IllegalStateException("Cannot list " + HasMetadata.getPlural(resourceType()));
    }
  }

  @Override
  public Optional<T> get(String key) {
    return isRunning() ? get(Cache.id(key)) : Optional.empty();
  }

  @Override
  public List<T> ofFunction(String functionKey) {
    return isRunning()
        ? byIndex(BY_FUNCTION, functionKey).stream()
            .map(this::latest)
            .filter(object -> Cache.functionKey(object).equals(functionKey))
            .toList()
        : List.of();
  }

  @Override
  public List<T> all() {
    return isRunning() ? list().map(this::latest).toList() : List.of();
  }

  @Override
  public void listen(Listener<T> listener) {
    listeners.add(listener);
  }

  /**
   * The SDK skips the events up to a write that it was told of. One of them may be somebody else's
   * change, and the write may not be a reconciler's, so the primary is reconciled from here.
   */
  @Override
  public void written(T object) {
    if (get(Cache.key(object)).isEmpty()) {
      return;
    }
    handleRecentResourceCreate(ResourceID.fromResource(object), trimmed(object));
    EventHandler reconciler = getEventHandler();
    if (reconciler != null) {
      configuration()
          .getSecondaryToPrimaryMapper()
          .toPrimaryResourceIDs(object)
          .forEach(primary -> reconciler.handleEvent(new Event(primary)));
    }
  }

  @Override
  public void onAdd(T object) {
    super.onAdd(trimmed(object));
    listeners.forEach(listener -> listener.changed(object, false));
  }

  @Override
  public void onUpdate(T before, T object) {
    super.onUpdate(before, trimmed(object));
    listeners.forEach(listener -> listener.changed(object, false));
  }

  @Override
  public void onDelete(T object, boolean lastStateUnknown) {
    super.onDelete(object, lastStateUnknown);
    listeners.forEach(listener -> listener.changed(object, true));
  }

  /** In this version of the SDK, only a read by name sees our own recent writes. */
  private T latest(T watched) {
    return temporaryResourceCache
        .getResourceFromCache(ResourceID.fromResource(watched))
        .orElse(watched);
  }

  /** Managed fields are half of an object's size, and only a Deployment's scalers are of use. */
  private T trimmed(T object) {
    object
        .getMetadata()
        .setManagedFields(
            object instanceof Deployment deployment
                ? ReplicaManagers.entries(deployment)
                : List.of());
    return object;
  }
}
