package dev.sojourn.gateway.cluster;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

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
    long lingerMillis) {

  /**
   * Reads the variables that the chart and the kubelet set.
   *
   * @throws IllegalArgumentException naming a variable that is missing or wrong
   */
  public static GatewaySettings from(Map<String, String> environment) {
    InetAddress address =
        NetUtil.createInetAddressFromIpAddressString(required(environment, "SOJOURN_POD_IP"));
    if (address == null) {
      throw new IllegalArgumentException("SOJOURN_POD_IP is not an IP address");
    }
    String apiPort = required(environment, "KUBERNETES_SERVICE_PORT");
    if (!apiPort.matches("\\d{1,5}")) {
      throw new IllegalArgumentException("KUBERNETES_SERVICE_PORT is not a port");
    }
    return new GatewaySettings(
        required(environment, "SOJOURN_NAMESPACE"),
        required(environment, "SOJOURN_POD_NAME"),
        environment.getOrDefault("SOJOURN_ZONE", "").strip(),
        address,
        Arrays.stream(environment.getOrDefault("SOJOURN_WATCH_NAMESPACES", "").split(",", -1))
            .map(String::strip)
            .filter(namespace -> !namespace.isEmpty())
            .distinct()
            .toList(),
        Path.of(required(environment, "SOJOURN_TOKEN_FILE")),
        Path.of("/var/run/secrets/kubernetes.io/serviceaccount"),
        required(environment, "KUBERNETES_SERVICE_HOST"),
        Integer.parseInt(apiPort),
        9090,
        9091,
        5000);
  }

  private static String required(Map<String, String> environment, String name) {
    String value = environment.getOrDefault(name, "").strip();
    if (value.isEmpty()) {
      throw new IllegalArgumentException(name + " is not set");
    }
    return value;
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
