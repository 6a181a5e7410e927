package dev.sojourn.operator.reconcile;

import dev.sojourn.operator.cluster.Api;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.autoscaling.v1.HorizontalPodAutoscaler;
import java.util.Optional;

/** Finds HorizontalPodAutoscalers, which are not watched. */
final class Hpas {
  private Hpas() {}

  /** The name of one that scales the Deployment. */
  static Optional<String> scaling(Deployment deployment, Api api) {
    ObjectMeta target = deployment.getMetadata();
    return api.list(HorizontalPodAutoscaler.class, target.getNamespace()).stream()
        .filter(
            hpa ->
                "Deployment".equals(hpa.getSpec().getScaleTargetRef().getKind())
                    && target.getName().equals(hpa.getSpec().getScaleTargetRef().getName()))
        .map(hpa -> hpa.getMetadata().getName())
        .findFirst();
  }
}
