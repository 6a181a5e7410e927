package dev.sojourn.benchmarks.scale;

import dev.sojourn.benchmarks.ProcessUse;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.UUID;

/** A throw-away etcd and kube-apiserver from the PATH, on loopback and the first core. */
final class ApiServer implements AutoCloseable {
  private final List<Process> processes = new ArrayList<>();
  private final Path folder;

  ApiServer(Path folder) {
    this.folder = folder;
  }

  Path kubeconfig() {
    return folder.resolve("kubeconfig");
  }

  KubernetesClient start() throws IOException, GeneralSecurityException {
    String etcd = "http://127.0.0.1:" + freePort();
    int port = freePort();
    String token = UUID.randomUUID().toString();
    byte[] key = KeyPairGenerator.getInstance("RSA").generateKeyPair().getPrivate().getEncoded();
    Files.writeString(
        folder.resolve("key"),
        "-----BEGIN PRIVATE KEY-----\n"
            + Base64.getMimeEncoder().encodeToString(key)
            + "\n-----END PRIVATE KEY-----\n");
    Files.writeString(folder.resolve("tokens"), token + ",sojourn,1,system:serviceaccounts\n");
    Files.writeString(
        kubeconfig(),
        """
        apiVersion: v1
        kind: Config
        current-context: scale
        contexts: [{name: scale, context: {cluster: scale, user: scale}}]
        clusters: [{name: scale, cluster: {server: 'https://127.0.0.1:%d', insecure-skip-tls-verify: true}}]
        users: [{name: scale, user: {token: %s}}]
        """
            .formatted(port, token));
    run(
        "etcd --data-dir data --unsafe-no-fsync --listen-client-urls %s --advertise-client-urls %s --listen-peer-urls http://127.0.0.1:%d"
            .formatted(etcd, etcd, freePort()));
    run(
        """
        kube-apiserver --etcd-servers %s --bind-address 127.0.0.1 --advertise-address 127.0.0.1
        --secure-port %d --cert-dir . --token-auth-file tokens --endpoint-reconciler-type none
        --service-cluster-ip-range 10.96.0.0/16 --disable-admission-plugins ServiceAccount
        --service-account-issuer scale --service-account-key-file key
        --service-account-signing-key-file key"""
            .formatted(etcd, port));
    KubernetesClient client =
        new KubernetesClientBuilder()
            .withConfig(Config.fromKubeconfig(kubeconfig().toFile()))
            .build();
    Waiting.until("the API server", () -> client.namespaces().withName("default").get() != null);
    return client;
  }

  double cpuSeconds() {
    return processes.stream().mapToDouble(ProcessUse::cpuSeconds).sum();
  }

  @Override
  public void close() {
    processes.forEach(process -> process.destroyForcibly().onExit().join());
  }

  private void run(String command) throws IOException {
    processes.add(
        new ProcessBuilder(("taskset -c 0 " + command).split("\\s", -1))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(folder.resolve("server.log").toFile()))
            .start());
  }

  private static int freePort() throws IOException {
    try (var socket = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
