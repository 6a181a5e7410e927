package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.AllowFrom;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.objects.CallerPolicy;
import dev.sojourn.operator.objects.FunctionNetwork;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the gateways' NetworkPolicy in step with every function's {@code allowFrom}. The Services
 * are the lasting record, so a new operator opens no port before it has seen its function.
 */
final class Callers {
  private final SortedMap<Integer, AllowFrom> restricted = new TreeMap<>();
  private final Api api;
  private final Installation installation;
  private final Cache<NetworkPolicy> policies;
  private @Nullable NetworkPolicy wanted;

  Callers(Api api, ClusterView view, Installation installation, GatewayPorts ports) {
    this.api = api;
    this.installation = installation;
    this.policies = view.policies();
    for (Service service : view.services().all()) {
      AllowFrom allowFrom = FunctionNetwork.allowFrom(service);
      ports.held(Cache.key(service)).ifPresent(port -> restrict(port, allowFrom));
    }
  }

  synchronized void prune(Predicate<Integer> inUse) {
    if (restricted.keySet().removeIf(inUse.negate())) {
      wanted = null;
    }
  }

  /** Returns once the policy is in place, so that a port is restricted before it is served. */
  synchronized void admit(int port, @Nullable AllowFrom allowFrom) {
    if (allowFrom != null && !installation.networkPolicies()) {
      throw ReconcileException.permanent(
          "NetworkPoliciesOff", "allowFrom needs Sojourn installed with networkPolicy.enabled.");
    }
    AllowFrom before = restricted.get(port);
    restrict(port, allowFrom);
    try {
      write();
    } catch (ReconcileException error) {
      // A rule that the server refuses must not hold up the rules of all others.
      restrict(port, before);
      throw error;
    }
  }

  /** Makes the policy what it should be, whoever changed it. */
  synchronized void write() {
    if (wanted == null) {
      wanted =
          installation.networkPolicies()
              ? CallerPolicy.of(installation.namespace(), restricted)
              : CallerPolicy.withoutEffect(installation.namespace());
    }
    NetworkPolicy actual = policies.get(Cache.key(wanted)).orElse(null);
    if (actual == null
        ? installation.networkPolicies()
        : !actual.getSpec().equals(wanted.getSpec())) {
      try {
        policies.written(api.apply(wanted));
      } catch (KubernetesClientException e) {
        throw ReconcileException.of(NetworkPolicy.class, e);
      }
    }
  }

  private void restrict(int port, @Nullable AllowFrom allowFrom) {
    AllowFrom before =
        allowFrom == null ? restricted.remove(port) : restricted.put(port, allowFrom);
    if (!Objects.equals(before, allowFrom)) {
      wanted = null;
    }
  }
}
