package dev.sojourn.extender.cluster;

import dev.sojourn.extender.placement.Placer;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.util.function.DoubleSupplier;

/**
 * Tells a node that has left the cluster from one whose agent is silent, which is worth an alert.
 */
public record DepartedNodes(KubernetesClient client, Placer placer, DoubleSupplier clock)
    implements Runnable {
  private static final int MAX_QUERIES = 200;

  @Override
  public void run() {
    placer.staleNodes(clock.getAsDouble()).stream()
        .limit(MAX_QUERIES)
        .filter(node -> client.nodes().withName(node).get() == null)
        .forEach(placer::forget);
  }
}
