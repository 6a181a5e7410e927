package dev.sojourn.crds;

import static java.util.Objects.requireNonNullElse;

import io.fabric8.kubernetes.api.model.ContainerPort;
import io.fabric8.kubernetes.api.model.PodSpec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a pod takes requests. It is read from each pod, as a rollout may change it.
 *
 * @param container the index of the serving container
 * @param http2 whether the port speaks HTTP/2 without TLS, as gRPC does
 */
public record ServingPort(int container, int port, boolean http2) {
  private static final int DEFAULT_PORT = 8080;
  private static final List<String> HTTP2_NAMES = List.of("h2c", "grpc");

  /** The first port named http, h2c or grpc; else the first port; else 8080. */
  public static ServingPort of(PodSpec pod) {
    return among(pod, 0, pod.getContainers().size());
  }

  /**
   * The same, of a pod to which admission may have added a sidecar with ports of its own.
   *
   * @param container the pod's {@link Names#SERVING_CONTAINER_ANNOTATION}, which alone is looked at
   *     if the pod has it
   */
  public static ServingPort of(PodSpec pod, @Nullable String container) {
    for (int i = 0; container != null && i < pod.getContainers().size(); i++) {
      if (container.equals(pod.getContainers().get(i).getName())) {
        return among(pod, i, i + 1);
      }
    }
    return of(pod);
  }

  private static ServingPort among(PodSpec pod, int from, int to) {
    ServingPort first = null;
    for (int i = from; i < to; i++) {
      for (ContainerPort port :
          requireNonNullElse(pod.getContainers().get(i).getPorts(), List.<ContainerPort>of())) {
        String name = requireNonNullElse(port.getName(), "");
        var found =
            new ServingPort(
                i,
                requireNonNullElse(port.getContainerPort(), DEFAULT_PORT),
                HTTP2_NAMES.contains(name));
        if (found.http2 || name.equals("http")) {
          return found;
        }
        first = requireNonNullElse(first, found);
      }
    }
    return requireNonNullElse(first, new ServingPort(from, DEFAULT_PORT, false));
  }
}
