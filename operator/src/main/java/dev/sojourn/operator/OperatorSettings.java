package dev.sojourn.operator;

import dev.sojourn.operator.reconcile.Installation;
import dev.sojourn.runtime.Environment;
import dev.sojourn.runtime.Server;
import java.net.InetSocketAddress;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The operator's environment.
 *
 * @param probes where probes and metrics are served; on all addresses unless one is given
 * @param watchedNamespaces empty for all
 */
record OperatorSettings(
    String podName,
    InetSocketAddress probes,
    String tokenSecret,
    Set<String> watchedNamespaces,
    @Nullable String spotPriorityClass,
    Installation installation) {
  static OperatorSettings from(Environment environment) {
    return new OperatorSettings(
        environment.required("SOJOURN_POD_NAME"),
        environment
            .optional("SOJOURN_LISTEN_ADDRESS")
            .map(address -> new InetSocketAddress(address, Server.INTERNAL_PORT))
            .orElseGet(() -> new InetSocketAddress(Server.INTERNAL_PORT)),
        environment.required("SOJOURN_TOKEN_SECRET"),
        Set.copyOf(environment.watchedNamespaces()),
        environment.optional("SOJOURN_SPOT_PRIORITY_CLASS").orElse(null),
        new Installation(
            environment.required("SOJOURN_NAMESPACE"),
            environment.optional("SOJOURN_SCHEDULER_NAME").orElse(null),
            environment.required("SOJOURN_POD_IP").contains(":") ? "IPv6" : "IPv4",
            environment
                .optional("SOJOURN_NETWORK_POLICIES")
                .map(Boolean::parseBoolean)
                .orElse(false)));
  }

  String namespace() {
    return installation.namespace();
  }
}
