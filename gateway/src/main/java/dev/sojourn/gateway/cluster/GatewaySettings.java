package dev.sojourn.gateway.cluster;

import dev.sojourn.gateway.telemetry.TelemetrySettings;
import dev.sojourn.runtime.Environment;
import dev.sojourn.runtime.Server;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;

/**
 * What a gateway pod is told by its environment.
 *
 * @param zone empty if not known
 * @param watchedNamespaces empty for all
 * @param serviceAccount the folder with the API server's certificate and the token for it
 * @param adminPort probes, metrics and load reports
 * @param peerPort where gateways call each other
 * @param lingerMillis how long a stopping gateway still accepts connections once it has left every
 *     EndpointSlice, as each node's proxy learns of that a little later
 * @param threads those that carry requests
 */
public record GatewaySettings(
    String namespace,
    String podName,
    String zone,
    InetAddress podAddress,
    List<String> watchedNamespaces,
    Path tokenFile,
    Path serviceAccount,
    String apiHost,
    int apiPort,
    int adminPort,
    int peerPort,
    long lingerMillis,
    int threads,
    TelemetrySettings telemetry) {

  /** Past this, threads would mostly wait for each other's locks and for the garbage collector. */
  private static final int MAX_THREADS = 16;

  /**
   * Reads the variables that the chart and the kubelet set.
   *
   * @throws IllegalArgumentException naming a variable that is missing or wrong
   */
  public static GatewaySettings from(Environment environment) {
    InetAddress address =
        NetUtil.createInetAddressFromIpAddressString(environment.required("SOJOURN_POD_IP"));
    if (address == null) {
      throw new IllegalArgumentException("SOJOURN_POD_IP is not an IP address");
    }
    return new GatewaySettings(
        environment.required("SOJOURN_NAMESPACE"),
        environment.required("SOJOURN_POD_NAME"),
        environment.optional("SOJOURN_ZONE").orElse(""),
        address,
        environment.watchedNamespaces(),
        environment.token().file(),
        Path.of("/var/run/secrets/kubernetes.io/serviceaccount"),
        environment.required("KUBERNETES_SERVICE_HOST"),
        environment.port("KUBERNETES_SERVICE_PORT"),
        Server.INTERNAL_PORT,
        9091,
        5000,
        threads(environment, Runtime.getRuntime().availableProcessors()),
        TelemetrySettings.from(environment));
  }

  /**
   * The chart's number, or else one for each CPU of the container's limit or, without one, of its
   * request. The JVM would count every core of the node, although the pod is sure only of its
   * request. Two at least, so that a small request can still use a spare core.
   */
  static int threads(Environment environment, int processors) {
    int given = count(environment, "SOJOURN_THREADS");
    if (given > MAX_THREADS) {
      throw new IllegalArgumentException(
          "SOJOURN_THREADS may be at most " + MAX_THREADS + ", not " + given);
    }
    int cpus = Math.max(2, count(environment, "SOJOURN_CPUS"));
    return given > 0 ? given : Math.min(Math.min(cpus, processors), MAX_THREADS);
  }

  private static int count(Environment environment, String name) {
    String value = environment.optional(name).orElse("0");
    if (!value.matches("\\d{1,6}")) {
      throw new IllegalArgumentException(name + " is not a whole number: " + value);
    }
    return Integer.parseInt(value);
  }

  List<String> watchedPaths(String group, String resource) {
    if (watchedNamespaces.isEmpty()) {
      return List.of(group + "/" + resource);
    }
    return watchedNamespaces.stream()
        .map(n -> group + "/namespaces/" + n + "/" + resource)
        .toList();
  }
}
