package dev.sojourn.operator.scaling;

import dev.sojourn.operator.cluster.Api;
import io.fabric8.kubernetes.api.model.coordination.v1.Lease;
import io.fabric8.kubernetes.api.model.coordination.v1.LeaseBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The lease that our leading scheduler renews every two seconds. */
final class SchedulerLease {
  private static final Logger LOG = LoggerFactory.getLogger(SchedulerLease.class);

  private final Api api;
  private final Lease named;
  private Optional<String> version = Optional.empty();

  SchedulerLease(Api api, String namespace, String scheduler) {
    this.api = api;
    this.named =
        new LeaseBuilder()
            .withNewMetadata()
            .withNamespace(namespace)
            .withName(scheduler)
            .endMetadata()
            .build();
  }

  /** Whether it is known to be as it was at the last call. No other machine's clock is read. */
  boolean isUntouched() {
    Optional<String> before = version;
    try {
      version = api.fetch(named).map(lease -> lease.getMetadata().getResourceVersion());
      return version.equals(before);
    } catch (KubernetesClientException e) {
      LOG.debug("Could not read the scheduler's lease: {}", e.getMessage());
      return false;
    }
  }
}
