package dev.sojourn.gateway.cluster;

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
        5000);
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
