package dev.sojourn.operator.cluster;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.SpotJob;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.LabelSelector;
import io.fabric8.kubernetes.api.model.Namespace;
import io.fabric8.kubernetes.api.model.Node;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.StatusBuilder;
import io.fabric8.kubernetes.api.model.apps.ControllerRevision;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.ReplicaSet;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.discovery.v1.EndpointSlice;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;

/** An API server in memory, whose watches fill a view at once. It records each write. */
public final class FakeCluster implements Api {
  private static final KubernetesSerialization JSON = new KubernetesSerialization();

  private final List<FakeCache<?>> caches = new ArrayList<>();

  public final ClusterView view =
      new ClusterView(
          ofFunctions(Deployment.class),
          ofFunctions(ReplicaSet.class),
          ofFunctions(ControllerRevision.class),
          ofFunctions(Service.class),
          ofFunctions(EndpointSlice.class),
          ofFunctions(Pod.class),
          watch(Pod.class, pod -> hasLabels(pod, Names.GATEWAY_LABELS)),
          all(NetworkPolicy.class),
          all(ConfigMap.class),
          all(CapacityPool.class));
  public final PoolView poolView =
      new PoolView(all(SpotJob.class), all(Job.class), all(Node.class), all(Namespace.class));
  public final List<String> writes = new ArrayList<>();
  public final List<Event> events = new ArrayList<>();
  public final Map<String, FunctionServiceStatus> statuses = new HashMap<>();

  /** Runs before each apply and merge. */
  public Runnable beforeEachWrite = () -> {};

  private final Map<String, HasMetadata> objects = new HashMap<>();
  private final Map<String, KubernetesClientException> failures = new HashMap<>();
  private int version;

  /** Makes each fetch, apply, merge and list of the kind fail. */
  public void fail(String kind, int code, String message) {
    failures.put(
        kind,
        new KubernetesClientException(
            new StatusBuilder().withCode(code).withMessage(message).build()));
  }

  public void stopFailing() {
    failures.clear();
  }

  /** Deletes all of a kind, as someone else would. */
  public <T extends HasMetadata> void deleteAll(Cache<T> cache) {
    cache.all().forEach(this::remove);
  }

  public List<HasMetadata> objects() {
    return List.copyOf(objects.values());
  }

  /** Takes an object away for good, as someone else would. */
  public void remove(HasMetadata object) {
    objects.remove(id(object));
    List.copyOf(caches).forEach(cache -> cache.watch(object, true));
  }

  /** Stores an object as someone else's write would. */
  public <T extends HasMetadata> T put(T object) {
    T stored = JSON.clone(object);
    ObjectMeta metadata = stored.getMetadata();
    metadata.setResourceVersion(String.valueOf(++version));
    metadata.setUid(requireNonNullElse(metadata.getUid(), "uid-" + version));
    metadata.setCreationTimestamp(
        requireNonNullElse(
            metadata.getCreationTimestamp(), Instant.ofEpochSecond(version).toString()));
    if (stored instanceof Deployment deployment) {
      Deployment known = (Deployment) objects.get(id(stored));
      boolean same = known != null && Objects.equals(known.getSpec(), deployment.getSpec());
      long before = known == null ? 0 : known.getMetadata().getGeneration();
      metadata.setGeneration(same ? before : before + 1);
    }
    objects.put(id(stored), stored);
    List.copyOf(caches).forEach(cache -> cache.watch(stored, false));
    return stored;
  }

  @Override
  public <T extends HasMetadata> Optional<T> fetch(T named) {
    failIfTold(named.getKind());
    @SuppressWarnings("unchecked") // The id holds the kind.
    T found = (T) objects.get(id(named));
    return Optional.ofNullable(found);
  }

  @Override
  public <T extends HasMetadata> Optional<T> fetch(Class<T> kind, String namespace, String name) {
    failIfTold(HasMetadata.getKind(kind));
    return Optional.ofNullable(
        kind.cast(objects.get(HasMetadata.getKind(kind) + " " + Names.key(namespace, name))));
  }

  @Override
  public <T extends HasMetadata> T apply(T desired) {
    failIfTold(desired.getKind());
    beforeEachWrite.run();
    writes.add("apply " + id(desired));
    T applied = JSON.clone(desired);
    if (applied instanceof Deployment deployment) {
      deployment
          .getSpec()
          .setReplicas(fetch(deployment).map(known -> known.getSpec().getReplicas()).orElse(1));
    }
    return put(applied);
  }

  @Override
  public <T extends HasMetadata> T merge(T object, Map<String, ?> patch) {
    failIfTold(object.getKind());
    beforeEachWrite.run();
    writes.add("merge " + id(object) + " " + patch);
    ObjectNode merged = JSON.convertValue(fetch(object).orElseThrow(), ObjectNode.class);
    mergeInto(merged, JSON.convertValue(patch, ObjectNode.class));
    @SuppressWarnings("unchecked") // An object is of its own class.
    Class<T> kind = (Class<T>) object.getClass();
    return put(JSON.convertValue(merged, kind));
  }

  @Override
  public void replaceStatus(HasMetadata object, Object status) {
    writes.add("status " + Cache.key(object));
    if (!(object instanceof FunctionService)) {
      ObjectNode changed = JSON.convertValue(fetch(object).orElseThrow(), ObjectNode.class);
      changed.set("status", JSON.convertValue(status, ObjectNode.class));
      put(JSON.convertValue(changed, object.getClass()));
      return;
    }
    statuses.put(
        Cache.key(object), JSON.unmarshal(JSON.asJson(status), FunctionServiceStatus.class));
  }

  @Override
  public void create(HasMetadata object) {
    writes.add("create " + object.getKind());
    if (object instanceof Event event) {
      events.add(event);
    } else {
      object.getMetadata().setName(object.getMetadata().getGenerateName() + version);
      put(object);
    }
  }

  @Override
  public void checkEviction(Pod pod) {
    failIfTold("Eviction");
  }

  /** A pod stays, as terminating. */
  @Override
  public void delete(HasMetadata object) {
    writes.add("delete " + id(object));
    if (object instanceof Pod pod) {
      put(Samples.terminating(fetch(pod).orElseThrow()));
      return;
    }
    remove(object);
  }

  @Override
  public <T extends HasMetadata> List<T> list(Class<T> kind, String namespace) {
    failIfTold(HasMetadata.getKind(kind));
    return objects.values().stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  @Override
  public PodWatch watchPods(
      String namespace, LabelSelector selector, Cache.Listener<Pod> listener) {
    FakeCache<Pod> pods = watch(Pod.class, pod -> hasLabels(pod, selector.getMatchLabels()));
    pods.listen(listener);
    list(Pod.class, namespace).forEach(pod -> pods.watch(pod, false));
    return new PodWatch(pods, () -> caches.remove(pods));
  }

  private void failIfTold(String kind) {
    if (failures.containsKey(kind)) {
      throw failures.get(kind);
    }
  }

  private static void mergeInto(ObjectNode target, JsonNode patch) {
    for (var field : patch.properties()) {
      if (field.getValue().isObject()) {
        mergeInto(target.withObjectProperty(field.getKey()), field.getValue());
      } else if (field.getValue().isNull()) {
        target.remove(field.getKey());
      } else {
        target.set(field.getKey(), field.getValue());
      }
    }
  }

  private static String id(HasMetadata object) {
    return object.getKind() + " " + Cache.key(object);
  }

  private <T extends HasMetadata> FakeCache<T> watch(
      Class<T> kind, Predicate<HasMetadata> selector) {
    var cache = new FakeCache<>(kind, selector);
    caches.add(cache);
    return cache;
  }

  private <T extends HasMetadata> Cache<T> all(Class<T> kind) {
    return watch(kind, object -> true);
  }

  private <T extends HasMetadata> Cache<T> ofFunctions(Class<T> kind) {
    return watch(
        kind, object -> object.getMetadata().getLabels().containsKey(Names.FUNCTION_LABEL));
  }

  private static boolean hasLabels(HasMetadata object, Map<String, String> labels) {
    return object.getMetadata().getLabels().entrySet().containsAll(labels.entrySet());
  }
}
