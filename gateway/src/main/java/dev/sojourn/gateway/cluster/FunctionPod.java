package dev.sojourn.gateway.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.ServingPort;
import dev.sojourn.gateway.routing.PodEndpoint;
import dev.sojourn.gateway.routing.PodEndpoint.State;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.ContainerPort;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;

/** What a function's pod says. */
record FunctionPod(String function, PodEndpoint endpoint) {

  /** Nothing for a pod that has no address, or has ended. */
  static Optional<FunctionPod> read(JsonNode pod) {
    return address(pod).map(address -> read(pod, address));
  }

  static Optional<InetAddress> address(JsonNode pod) {
    String phase = pod.at("/status/phase").asText();
    if (phase.equals("Succeeded") || phase.equals("Failed")) {
      return Optional.empty();
    }
    return Optional.ofNullable(
        NetUtil.createInetAddressFromIpAddressString(pod.at("/status/podIP").asText()));
  }

  private static FunctionPod read(JsonNode pod, InetAddress address) {
    JsonNode metadata = pod.path("metadata");
    ServingPort serving = servingPort(pod);
    State state = state(pod);
    return new FunctionPod(
        Names.key(
            metadata.path("namespace").asText(),
            metadata.path("labels").path(Names.FUNCTION_LABEL).asText()),
        new PodEndpoint(
            metadata.path("name").asText(),
            new InetSocketAddress(address, serving.port()),
            serving.http2(),
            state,
            state == State.STARTING ? PodProbes.of(pod.path("spec"), serving.port()) : List.of(),
            metadata.path("labels").path(Names.ZONE_LABEL).asText(),
            revision(metadata.path("labels"))));
  }

  /** The pods of a workloadRef have only the label that their own Deployment gives them. */
  private static String revision(JsonNode labels) {
    return labels.path(Names.REVISION_LABEL).asText(labels.path("pod-template-hash").asText());
  }

  private static State state(JsonNode pod) {
    if (pod.path("metadata").hasNonNull("deletionTimestamp")
        || pod.at("/metadata/annotations").has(Names.DRAINING_ANNOTATION)) {
      return State.DRAINING;
    }
    for (JsonNode condition : pod.at("/status/conditions")) {
      if (condition.path("type").asText().equals("Ready")
          && condition.path("status").asText().equals("True")) {
        return State.READY;
      }
    }
    return State.STARTING;
  }

  /** Copies the ports alone, as binding a whole spec would load hundreds of model classes. */
  private static ServingPort servingPort(JsonNode pod) {
    var ports = new PodSpec();
    for (JsonNode container : pod.at("/spec/containers")) {
      var copy = new Container();
      copy.setName(container.path("name").asText());
      for (JsonNode port : container.path("ports")) {
        var one = new ContainerPort();
        one.setName(port.path("name").asText());
        one.setContainerPort(port.path("containerPort").asInt());
        copy.getPorts().add(one);
      }
      ports.getContainers().add(copy);
    }
    return ServingPort.of(
        ports,
        pod.at("/metadata/annotations").path(Names.SERVING_CONTAINER_ANNOTATION).textValue());
  }
}
