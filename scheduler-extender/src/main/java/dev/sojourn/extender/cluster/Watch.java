package dev.sojourn.extender.cluster;

import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.dsl.Informable;
import io.fabric8.kubernetes.client.informers.ResourceEventHandler;
import io.fabric8.kubernetes.client.informers.SharedIndexInformer;
import java.util.function.Consumer;

/** Passes on every state of some objects, and never gives up on an API server that is away. */
record Watch<T extends HasMetadata>(Consumer<T> changed, Consumer<T> deleted)
    implements ResourceEventHandler<T> {
  /** Bounds the memory that a list takes. */
  private static final long PAGE = 100;

  /** Runs from its {@code start()} until the client is closed. */
  SharedIndexInformer<T> of(Informable<T> objects) {
    SharedIndexInformer<T> informer = objects.withLimit(PAGE).runnableInformer(0);
    return informer
        .removeNamespaceIndex()
        .exceptionHandler((started, failure) -> true)
        .addEventHandler(this);
  }

  @Override
  public void onAdd(T object) {
    changed.accept(object);
  }

  @Override
  public void onUpdate(T before, T object) {
    changed.accept(object);
  }

  @Override
  public void onDelete(T object, boolean lastStateUnknown) {
    deleted.accept(object);
  }
}
