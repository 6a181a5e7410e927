package dev.sojourn.operator.reconcile;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.objects.Fingerprint;
import dev.sojourn.operator.objects.JsonSubset;
import dev.sojourn.operator.objects.Ownership;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.javaoperatorsdk.operator.api.reconciler.Context;
import io.javaoperatorsdk.operator.processing.dependent.Creator;
import io.javaoperatorsdk.operator.processing.dependent.Updater;
import io.javaoperatorsdk.operator.processing.dependent.kubernetes.KubernetesDependentResource;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An object that a function owns. A subclass says what is desired, and the SDK creates or updates
 * it when it differs. An object of the same name that is not the function's is never taken over.
 *
 * <p>Writes go through {@link Api}, which has the server refuse unknown fields, and counts them.
 */
abstract class FunctionDependent<R extends HasMetadata>
    extends KubernetesDependentResource<R, FunctionService>
    implements Creator<R, FunctionService>, Updater<R, FunctionService> {
  /** Shows that a field was dropped from what is desired, which comparing fields cannot. */
  private static final String APPLIED_ANNOTATION = Names.GROUP + "/applied";

  private static final ObjectMapper JSON = new ObjectMapper();

  private final Api api;
  private final Cache<R> cache;

  FunctionDependent(Class<R> kind, Api api, Cache<R> cache) {
    super(kind);
    this.api = api;
    this.cache = cache;
  }

  /** The object's name, which is known even when the spec is faulty. */
  abstract String objectName(FunctionService function);

  /**
   * Makes the object what is desired, and gives it.
   *
   * @throws ReconcileException if it cannot
   */
  R ensure(FunctionService function, Context<FunctionService> context) {
    try {
      return reconcile(function, context).getSingleResource().orElseThrow();
    } catch (KubernetesClientException e) {
      throw ReconcileException.of(resourceType(), e);
    }
  }

  /** Asks the server too, as the cache has only the objects that carry a function's label. */
  @Override
  public Optional<R> getSecondaryResource(
      FunctionService function, Context<FunctionService> context) {
    String namespace = function.getMetadata().getNamespace();
    String name = objectName(function);
    Optional<R> actual =
        cache.get(Names.key(namespace, name)).or(() -> api.fetch(resourceType(), namespace, name));
    actual.ifPresent(found -> requireOwned(function, found));
    return actual;
  }

  @Override
  public Result<R> match(R actual, FunctionService function, Context<FunctionService> context) {
    R desired = desired(function, context);
    ObjectNode fields = JSON.valueToTree(desired);
    return Result.computed(
        Fingerprint.of(fields).equals(actual.getMetadata().getAnnotations().get(APPLIED_ANNOTATION))
            && JsonSubset.holds(fields, JSON.valueToTree(actual)),
        desired);
  }

  @Override
  public R create(R desired, FunctionService function, Context<FunctionService> context) {
    return apply(desired, null);
  }

  @Override
  public R update(R actual, R desired, FunctionService function, Context<FunctionService> context) {
    return apply(desired, actual.getMetadata().getUid());
  }

  private R apply(R desired, @Nullable String uid) {
    desired.setMetadata(
        desired
            .getMetadata()
            .edit()
            .addToAnnotations(APPLIED_ANNOTATION, Fingerprint.of(JSON.valueToTree(desired)))
            .withUid(uid)
            .build());
    R written = api.apply(desired);
    cache.written(written);
    return written;
  }

  static void requireOwned(FunctionService function, HasMetadata object) {
    String name = object.getKind() + " " + object.getMetadata().getName();
    if (Ownership.leftByNamesake(function, object)) {
      throw ReconcileException.temporary(
          "AwaitingDeletion", "The " + name + " of an earlier function is still being deleted.");
    }
    if (!Ownership.owns(function, object)) {
      throw ReconcileException.permanent(
          "NameTaken",
          "The " + name + " exists and does not belong to this function. Rename one of them.");
    }
  }
}
