package dev.sojourn.operator;

import dev.sojourn.operator.reconcile.Installation;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
  /** Of probes and metrics here, and of reports at the gateways. */
  static final int INTERNAL_PORT = 9090;

  static OperatorSettings from(Map<String, String> environment) {
    String scheduler = environment.getOrDefault("SOJOURN_SCHEDULER_NAME", "");
    String listenOn = environment.get("SOJOURN_LISTEN_ADDRESS");
    return new OperatorSettings(
        required(environment, "SOJOURN_POD_NAME"),
        listenOn == null
            ? new InetSocketAddress(INTERNAL_PORT)
            : new InetSocketAddress(listenOn, INTERNAL_PORT),
        required(environment, "SOJOURN_TOKEN_SECRET"),
        Stream.of(environment.getOrDefault("SOJOURN_WATCH_NAMESPACES", "").split(",", -1))
            .map(String::strip)
            .filter(name -> !name.isEmpty())
            .collect(Collectors.toUnmodifiableSet()),
        environment.get("SOJOURN_SPOT_PRIORITY_CLASS"),
        new Installation(
            required(environment, "SOJOURN_NAMESPACE"),
            scheduler.isBlank() ? null : scheduler,
            required(environment, "SOJOURN_POD_IP").contains(":") ? "IPv6" : "IPv4",
            Boolean.parseBoolean(environment.get("SOJOURN_NETWORK_POLICIES"))));
  }

  String namespace() {
    return installation.namespace();
  }

  private static String required(Map<String, String> environment, String name) {
    String value = environment.getOrDefault(name, "");
    if (value.isBlank()) {
      throw new IllegalArgumentException("the environment variable " + name + " must be set");
    }
    return value;
  }
}
