package dev.sojourn.operator.reconcile;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.Scaling;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ReplicaManagers;
import dev.sojourn.operator.objects.Attachment;
import dev.sojourn.operator.objects.FunctionEvent;
import dev.sojourn.operator.objects.Ownership;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells whoever sets the count of a Deployment that Sojourn scales what to do instead. It listens
 * to the watch, as the scaling loop may change the count back before a reconciliation has seen it.
 */
public final class ScaleOverrides implements Cache.Listener<Deployment> {
  private static final Logger LOG = LoggerFactory.getLogger(ScaleOverrides.class);

  /** Between two Events about one writer: an HPA sets the count again every 15 seconds. */
  private static final Duration SPACING = Duration.ofMinutes(5);

  private record Told(String manager, Instant at) {}

  /** By the Deployment's key, as is the next. */
  private final Map<String, Integer> counts = new ConcurrentHashMap<>();

  private final Map<String, Told> told = new ConcurrentHashMap<>();
  private final Api api;
  private final Function<String, Optional<FunctionService>> functions;
  private final Executor writes;
  private final InstantSource clock;

  /** {@code functions} finds one by its key. */
  public ScaleOverrides(
      Api api,
      List<Deployment> existing,
      Function<String, Optional<FunctionService>> functions,
      Executor writes,
      InstantSource clock) {
    this.api = api;
    this.functions = functions;
    this.writes = writes;
    this.clock = clock;
    existing.forEach(found -> counts.put(Cache.key(found), found.getSpec().getReplicas()));
  }

  @Override
  public void changed(Deployment deployment, boolean deleted) {
    String key = Cache.key(deployment);
    if (deleted) {
      counts.remove(key);
      told.remove(key);
      return;
    }
    Integer count = deployment.getSpec().getReplicas();
    Integer before = counts.put(key, count);
    String manager = ReplicaManagers.other(deployment).orElse(null);
    if (manager == null || before == null || before.equals(count)) {
      return;
    }
    functions
        .apply(Cache.functionKey(deployment))
        .filter(function -> scales(function, deployment) && isDue(key, manager))
        .ifPresent(function -> writes.execute(() -> tell(function, deployment, manager)));
  }

  private static boolean scales(FunctionService function, Deployment deployment) {
    Scaling scaling = function.getSpec().scaling();
    boolean leftToHpa =
        requireNonNullElse(function.getStatus(), FunctionServiceStatus.NONE)
            .condition(Conditions.READY)
            .filter(ready -> Adoption.SCALED_BY_HPA.equals(ready.getReason()))
            .isPresent();
    return (Ownership.owns(function, deployment) || Attachment.holds(function, deployment))
        && !(scaling.paused() || scaling.recommendOnly() || leftToHpa);
  }

  private boolean isDue(String key, String manager) {
    Instant now = clock.instant();
    Told last = told.get(key);
    if (last != null && last.manager.equals(manager) && now.isBefore(last.at.plus(SPACING))) {
      return false;
    }
    told.put(key, new Told(manager, now));
    return true;
  }

  private void tell(FunctionService function, Deployment deployment, String manager) {
    try {
      String message =
          "%s set the replicas of the Deployment %s to %d, but Sojourn decides that count and overrides it. %s"
              .formatted(
                  manager,
                  deployment.getMetadata().getName(),
                  deployment.getSpec().getReplicas(),
                  advice(deployment));
      api.create(
          FunctionEvent.of(function, "Warning", "ScaleOverridden", message, clock.instant()));
    } catch (KubernetesClientException e) {
      LOG.warn("Could not record an Event for {}: {}", Cache.key(function), e.getMessage());
    }
  }

  private String advice(Deployment deployment) {
    return Hpas.scaling(deployment, api)
        .map(
            hpa ->
                "Delete the HorizontalPodAutoscaler "
                    + hpa
                    + " and move its bounds to the function's spec.scaling, or set spec.scaling.recommendOnly to leave the count to it.")
        .orElse(
            "Set the function's spec.scaling.minReplicas or maxReplicas instead, or set spec.scaling.paused and then scale the Deployment.");
  }
}
