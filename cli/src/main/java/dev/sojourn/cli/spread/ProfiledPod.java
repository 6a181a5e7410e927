package dev.sojourn.cli.spread;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.ServingPort;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.IntOrString;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.ProbeBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientTimeoutException;
import io.fabric8.kubernetes.client.LocalPortForward;
import io.fabric8.kubernetes.client.dsl.PodResource;
import java.io.IOException;
import java.net.InetAddress;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One pod of a function's template. It has no labels, so no Service or gateway sends it traffic.
 */
final class ProfiledPod implements AutoCloseable {
  private static final int START_MINUTES = 3;

  /** Ends the pod even if this process is killed. */
  private static final long LIFETIME_SECONDS = 20 * 60;

  private final PodResource resource;
  private final Pod pod;
  private final int port;
  private final Thread deleteOnInterrupt;
  private @Nullable LocalPortForward forward;

  private ProfiledPod(KubernetesClient client, Pod pod, int port) {
    this.pod = pod;
    this.port = port;
    resource = client.pods().resource(pod);
    deleteOnInterrupt = new Thread(resource::delete);
    Runtime.getRuntime().addShutdownHook(deleteOnInterrupt);
  }

  static ProfiledPod start(
      KubernetesClient client, FunctionService function, @Nullable String namespace, String node) {
    PodSpec spec = function.getSpec().podTemplate().getSpec();
    spec.setNodeName(node);
    spec.setActiveDeadlineSeconds(LIFETIME_SECONDS);
    ServingPort port = ServingPort.of(spec);
    Container serving = spec.getContainers().get(port.container());
    if (serving.getEnv().stream().noneMatch(variable -> variable.getName().equals("PORT"))) {
      serving.getEnv().add(new EnvVar("PORT", Integer.toString(port.port()), null));
    }
    if (serving.getReadinessProbe() == null) {
      serving.setReadinessProbe(
          new ProbeBuilder()
              .withPeriodSeconds(1)
              .withNewTcpSocket()
              .withPort(new IntOrString(port.port()))
              .endTcpSocket()
              .build());
    }
    Pod pod =
        new PodBuilder()
            .withNewMetadata()
            .withGenerateName(function.getMetadata().getName() + "-profile-")
            .withNamespace(namespace == null ? function.getMetadata().getNamespace() : namespace)
            .endMetadata()
            .withSpec(spec)
            .build();
    return new ProfiledPod(client, client.resource(pod).create(), port.port());
  }

  String uid() {
    return pod.getMetadata().getUid();
  }

  /** Waits until the pod is ready, and gives a loopback port that leads to it. */
  int forwardedPort() {
    try {
      resource.waitUntilReady(START_MINUTES, TimeUnit.MINUTES);
    } catch (KubernetesClientTimeoutException e) {
      throw new IllegalStateException(
          "the pod was not ready in %d minutes; kubectl events --for pod/%s says why"
              .formatted(START_MINUTES, pod.getMetadata().getName()),
          e);
    }
    forward = resource.portForward(port, InetAddress.getLoopbackAddress(), 0);
    return forward.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    resource.delete();
    Runtime.getRuntime().removeShutdownHook(deleteOnInterrupt);
    if (forward != null) {
      forward.close();
    }
  }
}
