package dev.sojourn.operator.reconcile;

import static java.util.Objects.requireNonNull;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.PoolRef;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import io.javaoperatorsdk.operator.api.reconciler.ResourceCache;
import io.javaoperatorsdk.operator.processing.event.source.EventSource;
import io.javaoperatorsdk.operator.processing.event.source.inbound.SimpleInboundEventSource;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What reconciles a function besides a change of its spec: a change of one of its objects, of its
 * pool or of the gateways, and news from the scaling loop.
 */
public final class FunctionEventSources {
  private final SimpleInboundEventSource<FunctionService> inbound =
      new SimpleInboundEventSource<>("inbound");
  private final List<EventSource<?, FunctionService>> informers;
  private final ClusterView view;
  private final Supplier<Set<String>> busy;
  private volatile @Nullable ResourceCache<FunctionService> functions;
  private Set<String> gatewayAddresses = Set.of();

  /** {@code busy} gives the keys of the functions whose callers would notice a delay. */
  public FunctionEventSources(
      List<EventSource<?, FunctionService>> informers,
      ClusterView view,
      Supplier<Set<String>> busy) {
    this.informers = informers;
    this.view = view;
    this.busy = busy;
  }

  List<EventSource<?, FunctionService>> prepare(ResourceCache<FunctionService> primaries) {
    functions = primaries;
    view.gateways().listen((pod, deleted) -> gatewayChanged());
    view.pools().listen((pool, deleted) -> poolChanged(pool.getMetadata().getName()));
    return Stream.concat(informers.stream(), Stream.of(inbound)).toList();
  }

  /**
   * Takes a {@code namespace/name}. Before the start it does nothing, as all are reconciled then.
   */
  public void enqueue(String key) {
    inbound.propagateEvent(Cache.id(key));
  }

  /** The busy functions come first. */
  public void enqueueAll() {
    Set<String> first = busy.get();
    functions()
        .map(Cache::key)
        .sorted(Comparator.comparing(key -> !first.contains(key)))
        .forEach(this::enqueue);
  }

  /** None until the SDK has listed them all. */
  public Stream<FunctionService> functions() {
    return inbound.isRunning() ? requireNonNull(functions).list() : Stream.empty();
  }

  public Optional<FunctionService> function(String key) {
    return inbound.isRunning() ? requireNonNull(functions).get(Cache.id(key)) : Optional.empty();
  }

  /** While the SDK starts or stops, nobody can tell that a function has gone. */
  boolean exists(String key) {
    return !inbound.isRunning() || requireNonNull(functions).contains(Cache.id(key));
  }

  private void poolChanged(String pool) {
    functions()
        .filter(function -> new PoolRef(pool).equals(function.getSpec().poolRef()))
        .map(Cache::key)
        .forEach(this::enqueue);
  }

  private synchronized void gatewayChanged() {
    Set<String> addresses =
        view.readyGateways().stream()
            .map(pod -> pod.getStatus().getPodIP())
            .collect(Collectors.toSet());
    if (addresses.isEmpty() || !addresses.equals(gatewayAddresses)) {
      gatewayAddresses = addresses;
      enqueueAll();
    }
  }
}
