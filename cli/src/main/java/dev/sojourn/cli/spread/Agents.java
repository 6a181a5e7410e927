package dev.sojourn.cli.spread;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.extender.agent.AgentMain;
import dev.sojourn.extender.host.NodeSample;
import dev.sojourn.mlmodels.model.Features;
import dev.sojourn.runtime.InternalCall;
import dev.sojourn.runtime.Json;
import dev.sojourn.runtime.Server;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.LocalPortForward;
import io.fabric8.kubernetes.client.readiness.Readiness;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The cluster's node agents, reached through the API server. */
public final class Agents {
  private static final Map<String, String> LABELS =
      Map.of("app.kubernetes.io/name", "sojourn", "app.kubernetes.io/component", "agent");

  /** Enough to find a quiet one in a large cluster without asking them all. */
  private static final int MAX_ASKED = 20;

  private static final int TIMEOUT_MILLIS = 30_000;

  private final KubernetesClient client;
  private final List<Pod> pods;
  private final String authorization;

  public Agents(KubernetesClient client, String namespace) {
    this.client = client;
    pods =
        client.pods().inNamespace(namespace).withLabels(LABELS).list().getItems().stream()
            .filter(Readiness::isPodReady)
            .toList();
    if (pods.isEmpty()) {
      throw new IllegalStateException(
          "no node agent is ready in namespace " + namespace + "; is Sojourn installed there?");
    }
    String secret =
        pods.get(0).getSpec().getVolumes().stream()
            .map(Volume::getSecret)
            .filter(Objects::nonNull)
            .findFirst()
            .orElseThrow()
            .getSecretName();
    String token =
        client.secrets().inNamespace(namespace).withName(secret).require().getData().get("token");
    authorization = "Bearer " + new String(Base64.getDecoder().decode(token), UTF_8).strip();
  }

  public NodeSample sample(String node) throws IOException {
    return sample(
        pods.stream()
            .filter(pod -> pod.getSpec().getNodeName().equals(node))
            .findFirst()
            .orElseThrow(() -> new BadInputException("no agent runs on a node named " + node)));
  }

  NodeSample quietest() throws IOException {
    List<NodeSample> samples = new ArrayList<>();
    for (Pod pod : pods.subList(0, Math.min(MAX_ASKED, pods.size()))) {
      samples.add(sample(pod));
    }
    return Collections.min(
        samples, Comparator.comparingDouble(sample -> Features.demand(sample.load(false).usage())));
  }

  private NodeSample sample(Pod pod) throws IOException {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (LocalPortForward forward =
            client.pods().resource(pod).portForward(Server.INTERNAL_PORT, loopback, 0);
        InputStream json =
            new InternalCall(
                    InternalCall.address(
                        loopback.getHostAddress(), forward.getLocalPort(), AgentMain.SAMPLE_PATH),
                    authorization,
                    TIMEOUT_MILLIS)
                .get()) {
      return Json.read(json.readNBytes(Server.MAX_BODY_BYTES), NodeSample.class);
    }
  }
}
