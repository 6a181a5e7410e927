package dev.sojourn.operator.cluster;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.crds.FunctionService;
import io.fabric8.kubernetes.api.model.DeleteOptionsBuilder;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.LabelSelector;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.policy.v1.Eviction;
import io.fabric8.kubernetes.api.model.policy.v1.EvictionBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.dsl.FieldValidateable;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.HttpURLConnection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Makes the operator's calls with the Fabric8 client, and counts the writes. */
public final class ClientApi implements Api {
  /** Owns our fields in every object ever written, so it must never change. */
  static final String FIELD_MANAGER = "sojourn";

  private final KubernetesClient client;
  private final MeterRegistry meters;
  private final InformerFactory informers;

  public ClientApi(KubernetesClient client, MeterRegistry meters) {
    this.client = client;
    this.meters = meters;
    this.informers = new InformerFactory(client);
  }

  @Override
  public <T extends HasMetadata> Optional<T> fetch(T named) {
    return Optional.ofNullable(client.resource(named).get());
  }

  @Override
  public <T extends HasMetadata> Optional<T> fetch(Class<T> kind, String namespace, String name) {
    return Optional.ofNullable(client.resources(kind).inNamespace(namespace).withName(name).get());
  }

  @Override
  public <T extends HasMetadata> T apply(T desired) {
    count(desired);
    PatchContext apply = patch(PatchType.SERVER_SIDE_APPLY);
    apply.setForce(true);
    apply.setFieldValidation(FieldValidateable.Validation.STRICT.parameterValue());
    return client.resource(desired).patch(apply);
  }

  @Override
  public <T extends HasMetadata> T merge(T object, Map<String, ?> patch) {
    count(object);
    ObjectNode body = client.getKubernetesSerialization().convertValue(patch, ObjectNode.class);
    body.withObjectProperty("metadata").put("uid", object.getMetadata().getUid());
    return client.resource(object).patch(patch(PatchType.JSON_MERGE), body.toString());
  }

  @Override
  public void replaceStatus(HasMetadata object, Object status) {
    count(object);
    var operations =
        List.of(
            Map.of("op", "test", "path", "/metadata/uid", "value", object.getMetadata().getUid()),
            Map.of("op", "add", "path", "/status", "value", status));
    client
        .resource(object)
        .subresource("status")
        .patch(patch(PatchType.JSON), client.getKubernetesSerialization().asJson(operations));
  }

  @Override
  public void create(HasMetadata object) {
    count(object);
    client.resource(object).create();
  }

  /** The client's own {@code delete} takes no precondition on the UID. */
  @Override
  public void delete(HasMetadata object) {
    count(object);
    ObjectMeta metadata = object.getMetadata();
    String group = object.getApiVersion().contains("/") ? "apis" : "api";
    try {
      client.raw(
          "/%s/%s/namespaces/%s/%s/%s"
              .formatted(
                  group,
                  object.getApiVersion(),
                  metadata.getNamespace(),
                  object.getPlural(),
                  metadata.getName()),
          "DELETE",
          new DeleteOptionsBuilder().withNewPreconditions(null, metadata.getUid()).build());
    } catch (KubernetesClientException e) {
      if (e.getCode() != HttpURLConnection.HTTP_CONFLICT) {
        throw e;
      }
    }
  }

  /** The client's own {@code evict} turns a refusal into false, and loses its reason. */
  @Override
  public void checkEviction(Pod pod) {
    ObjectMeta metadata = pod.getMetadata();
    Eviction eviction =
        new EvictionBuilder()
            .withNewMetadata()
            .withNamespace(metadata.getNamespace())
            .withName(metadata.getName())
            .endMetadata()
            .withDeleteOptions(
                new DeleteOptionsBuilder()
                    .withNewPreconditions(null, metadata.getUid())
                    .withDryRun("All")
                    .build())
            .build();
    String answer =
        client.raw(
            "/api/v1/namespaces/%s/pods/%s/eviction"
                .formatted(metadata.getNamespace(), metadata.getName()),
            "POST",
            eviction);
    if (answer == null) {
      throw new KubernetesClientException(
          "The pod has gone", HttpURLConnection.HTTP_NOT_FOUND, null);
    }
  }

  @Override
  public <T extends HasMetadata> List<T> list(Class<T> kind, String namespace) {
    return client.resources(kind).inNamespace(namespace).list().getItems();
  }

  @Override
  public PodWatch watchPods(
      String namespace, LabelSelector selector, Cache.Listener<Pod> listener) {
    InformerCache<Pod, FunctionService> pods =
        informers.informer(
            Pod.class,
            FunctionService.class,
            only -> only.withNamespaces(namespace).withLabelSelector(Selectors.text(selector)));
    pods.listen(listener);
    CompletableFuture<Void> started = InformerFactory.start(List.of(pods));
    return new PodWatch(
        pods,
        () -> {
          var unused = started.whenComplete((listed, failure) -> pods.stop());
        });
  }

  private static PatchContext patch(PatchType type) {
    return new PatchContext.Builder().withPatchType(type).withFieldManager(FIELD_MANAGER).build();
  }

  private void count(HasMetadata object) {
    meters.counter("sojourn.operator.api.writes", "kind", object.getKind()).increment();
  }
}
