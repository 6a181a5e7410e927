package dev.sojourn.operator.reconcile;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.objects.Fingerprint;
import dev.sojourn.operator.objects.Ownership;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.KubernetesClientException;

/** Writes a function's object if, and only if, it is ours and differs from what is wanted. */
final class Applier {
  /** Shows that a field was dropped from what is wanted, which comparing fields cannot. */
  private static final String APPLIED_ANNOTATION = Names.GROUP + "/applied";

  private static final ObjectMapper JSON = new ObjectMapper();

  private final Api api;

  Applier(Api api) {
    this.api = api;
  }

  <T extends HasMetadata> T ensure(FunctionService function, T desired, Cache<T> cache)
      throws Obstacle {
    try {
      T actual = cache.get(Cache.key(desired)).or(() -> api.fetch(desired)).orElse(null);
      if (actual != null) {
        requireOwned(function, actual);
      }
      ObjectNode wanted = JSON.valueToTree(desired);
      String fingerprint = Fingerprint.of(wanted);
      if (actual != null
          && fingerprint.equals(actual.getMetadata().getAnnotations().get(APPLIED_ANNOTATION))
          && JsonSubset.holds(wanted, JSON.valueToTree(actual))) {
        return actual;
      }
      desired.setMetadata(
          desired
              .getMetadata()
              .edit()
              .addToAnnotations(APPLIED_ANNOTATION, fingerprint)
              .withUid(actual == null ? null : actual.getMetadata().getUid())
              .build());
      T written = api.apply(desired);
      cache.written(written);
      return written;
    } catch (KubernetesClientException e) {
      throw Obstacle.of(desired, e);
    }
  }

  private static void requireOwned(FunctionService function, HasMetadata object) throws Obstacle {
    String name = object.getKind() + " " + object.getMetadata().getName();
    if (Ownership.leftByNamesake(function, object)) {
      throw Obstacle.passing(
          "AwaitingDeletion", "The " + name + " of an earlier function is still being deleted.");
    }
    if (!Ownership.owns(function, object)) {
      throw Obstacle.lasting(
          "NameTaken",
          "The " + name + " exists and does not belong to this function. Rename one of them.");
    }
  }
}
