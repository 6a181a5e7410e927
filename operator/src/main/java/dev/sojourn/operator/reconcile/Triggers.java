package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.Cache;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.javaoperatorsdk.operator.processing.event.ResourceID;
import io.javaoperatorsdk.operator.processing.event.source.inbound.SimpleInboundEventSource;

/** Asks for passes. Those asked for before the operator starts are dropped, as all get one then. */
public final class Triggers {
  private final SimpleInboundEventSource<FunctionService> source = new SimpleInboundEventSource<>();

  /** Takes a function's {@code namespace/name}. */
  public void reconcile(String key) {
    source.propagateEvent(id(key));
  }

  static ResourceID id(String key) {
    int slash = key.indexOf('/');
    return new ResourceID(key.substring(slash + 1), key.substring(0, slash));
  }

  <T extends HasMetadata> void follow(Cache<T> cache) {
    cache.listen((object, deleted) -> reconcile(Cache.functionKey(object)));
  }

  SimpleInboundEventSource<FunctionService> source() {
    return source;
  }
}
