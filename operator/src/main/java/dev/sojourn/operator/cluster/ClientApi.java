package dev.sojourn.operator.cluster;

import com.fasterxml.jackson.databind.node.ObjectNode;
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

/** Makes the operator's calls with the Fabric8 client, and counts the writes. */
public final class ClientApi implements Api {
  /** Owns our fields in every object ever written, so it must never change. */
  private static final String FIELD_MANAGER = "sojourn";

  private final KubernetesClient client;
  private final MeterRegistry meters;

  public ClientApi(KubernetesClient client, MeterRegistry meters) {
    this.client = client;
    this.meters = meters;
  }

  @Override
  public <T extends HasMetadata> Optional<T> fetch(T named) {
    return Optional.ofNullable(client.resource(named).get());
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
  public Runnable watchPods(String namespace, LabelSelector selector, Cache<Pod> cache) {
    return Watches.start(
            client.resources(Pod.class).inNamespace(namespace).withLabelSelector(selector), cache)
        ::stop;
  }

  private static PatchContext patch(PatchType type) {
    return new PatchContext.Builder().withPatchType(type).withFieldManager(FIELD_MANAGER).build();
  }

  private void count(HasMetadata object) {
    meters.counter("sojourn.operator.api.writes", "kind", object.getKind()).increment();
  }
}
