package dev.sojourn.benchmarks.coldstart;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sojourn.crds.Names;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.Watch;
import io.fabric8.kubernetes.client.Watcher;
import io.fabric8.kubernetes.client.WatcherException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** A BusyBox web server that goes to zero a second after each request. */
final class SleepingFunction {
  private static final int POD_PORT = 8080;
  private static final int LIMIT_SECONDS = 60;
  private static final String MANIFEST =
      """
      apiVersion: sojourn.dev/v1alpha1
      kind: FunctionService
      metadata: {name: %s}
      spec:
        slo: {latency: 5s}
        scaling: {keepWarm: 1s, maxReplicas: 1}
        template:
          spec:
            containers:
              - name: app
                image: %s
                command: [sh, -c, 'trap "exit 0" TERM; sleep %d; echo hello > /site/index.html; httpd -f -p 8080 -h /site & wait']
                lifecycle: {preStop: {sleep: {seconds: 1}}}
                volumeMounts: [{name: site, mountPath: /site}]
            volumes: [{name: site, emptyDir: {}}]
      """;

  final int delaySeconds;
  private final KubernetesClient client;
  private final String namespace;
  private final String name;

  SleepingFunction(
      KubernetesClient client, String namespace, String name, String image, int delaySeconds) {
    this.client = client;
    this.namespace = namespace;
    this.name = name;
    this.delaySeconds = delaySeconds;
    client.resource(MANIFEST.formatted(name, image, delaySeconds)).inNamespace(namespace).create();
  }

  ColdStart wake() throws Exception {
    awaitZero();
    var service = client.services().inNamespace(namespace).withName(name).require();
    var address =
        new InetSocketAddress(
            InetAddress.getByName(service.getSpec().getClusterIP()), Names.SERVICE_PORT);
    var ordered = new CompletableFuture<Long>();
    var podAddress = new CompletableFuture<String>();
    List<Watch> watches =
        List.of(
            client
                .apps()
                .deployments()
                .inNamespace(namespace)
                .withName(name)
                .watch(
                    watcher(
                        (Deployment deployment) -> {
                          if (deployment.getSpec().getReplicas() > 0) {
                            ordered.complete(System.nanoTime());
                          }
                        })),
            client
                .pods()
                .inNamespace(namespace)
                .withLabel(Names.FUNCTION_LABEL, name)
                .watch(
                    watcher(
                        (Pod pod) -> {
                          if (pod.getStatus().getPodIP() != null) {
                            podAddress.complete(pod.getStatus().getPodIP());
                          }
                        })));
    try {
      CompletableFuture<Long> open = podAddress.thenApplyAsync(SleepingFunction::firstConnection);
      // Lets the watches' first events pass.
      Thread.sleep(200);
      long sent = System.nanoTime();
      get(address);
      long answered = System.nanoTime();
      long orderedAt = ordered.get(LIMIT_SECONDS, TimeUnit.SECONDS);
      long openAt = open.get(LIMIT_SECONDS, TimeUnit.SECONDS);
      return new ColdStart(
          (orderedAt - sent) / 1e6, (openAt - orderedAt) / 1e6, (answered - openAt) / 1e6);
    } finally {
      watches.forEach(Watch::close);
    }
  }

  private void awaitZero() throws InterruptedException, TimeoutException {
    for (int tries = 0; tries < 10 * LIMIT_SECONDS; tries++) {
      Deployment deployment =
          client.apps().deployments().inNamespace(namespace).withName(name).get();
      var pods = client.pods().inNamespace(namespace).withLabel(Names.FUNCTION_LABEL, name);
      if (deployment != null
          && deployment.getSpec().getReplicas() == 0
          && pods.list().getItems().isEmpty()) {
        return;
      }
      Thread.sleep(100);
    }
    throw new TimeoutException(name + " did not reach zero pods");
  }

  private static void get(InetSocketAddress address) throws IOException {
    try (var socket = new Socket()) {
      socket.connect(address);
      socket.setSoTimeout(LIMIT_SECONDS * 1000);
      socket.getOutputStream().write("GET / HTTP/1.0\r\n\r\n".getBytes(UTF_8));
      String answer = new String(socket.getInputStream().readAllBytes(), UTF_8);
      if (!answer.endsWith("hello\n")) {
        throw new IOException("The function answered: " + answer);
      }
    }
  }

  private static long firstConnection(String host) {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(LIMIT_SECONDS);
    while (true) {
      try (var socket = new Socket()) {
        socket.connect(new InetSocketAddress(InetAddress.getByName(host), POD_PORT), 100);
        return System.nanoTime();
      } catch (IOException notYet) {
        if (System.nanoTime() > deadline) {
          throw new UncheckedIOException(notYet);
        }
        LockSupport.parkNanos(2_000_000);
      }
    }
  }

  private static <T> Watcher<T> watcher(Consumer<T> seen) {
    return new Watcher<>() {
      @Override
      public void eventReceived(Action action, T resource) {
        seen.accept(resource);
      }

      @Override
      public void onClose(WatcherException cause) {}
    };
  }
}
