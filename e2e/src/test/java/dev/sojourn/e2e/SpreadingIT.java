package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.Names;
import dev.sojourn.extender.agent.SampleSender;
import dev.sojourn.runtime.InternalCall;
import io.fabric8.kubernetes.api.model.Pod;
import java.io.IOException;
import java.net.URI;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;

/** The installed scheduler, on Node objects that have no kubelet and take only this test's pods. */
@Isolated
class SpreadingIT {
  private static final String NODE =
      """
      apiVersion: v1
      kind: Node
      metadata: {name: %s, labels: {test: %s}}
      spec: {taints: [{key: test, effect: NoSchedule}]}
      status: {capacity: {cpu: 4, memory: 8Gi, pods: 110}}
      """;
  private static final String POD =
      """
      apiVersion: v1
      kind: Pod
      metadata: {name: pod-%d, labels: {sojourn.dev/function: burst}}
      spec:
        schedulerName: sojourn-scheduler
        nodeSelector: {test: %s}
        tolerations: [{operator: Exists}]
        terminationGracePeriodSeconds: 0
        containers: [{name: app, image: none, resources: {requests: {cpu: %s}}}]
      """;

  @RegisterExtension final TestNamespace namespace = new TestNamespace();
  private int podsMade;

  @Test
  void withEqualScoresAPodAvoidsTheNodeThatIsNearlyFull() {
    String full = addNodes(0, 1).get(0);
    schedule(1, "3");
    addNodes(1, 3);

    List<Pod> pods = schedule(6, "100m");

    assertThat(pods).filteredOn(pod -> pod.getSpec().getNodeName().equals(full)).hasSize(1);
  }

  @Test
  void withOneFeasibleNodeThePodSaysThatNothingWasRanked() {
    String only = addNodes(0, 1).get(0);

    schedule(1, "100m");

    eventually("the reason")
        .untilAsserted(
            () ->
                assertThat(reasons())
                    .singleElement()
                    .asString()
                    .startsWith(only + " was not ranked"));
  }

  @Test
  void aBurstSpreadsAlthoughStatisticsAreFrozen() {
    freezeStatistics(addNodes(0, 5));

    List<Pod> pods = schedule(30, "200m");

    assertThat(
            pods.stream()
                .collect(groupingBy(pod -> pod.getSpec().getNodeName(), counting()))
                .values())
        .hasSize(5)
        .allSatisfy(count -> assertThat(count).isBetween(4L, 8L));
    // The stock plugins would spread them too, so see that the extender's scores decided.
    eventually("the reasons")
        .untilAsserted(
            () -> assertThat(reasons()).anyMatch(reason -> reason.contains("scored best")));
  }

  private List<String> addNodes(int from, int to) {
    List<String> nodes =
        IntStream.range(from, to).mapToObj(index -> namespace.name() + "-" + index).toList();
    namespace.closeAfterTest(
        (AutoCloseable) namespace.client().nodes().withLabel("test", namespace.name())::delete);
    namespace.apply(
        nodes.stream()
            .map(node -> NODE.formatted(node, namespace.name()))
            .collect(joining("---\n")));
    return nodes;
  }

  /** Returns these pods and the earlier ones, once all are bound. */
  private List<Pod> schedule(int count, String cpu) {
    namespace.apply(
        IntStream.range(podsMade, podsMade + count)
            .mapToObj(index -> POD.formatted(index, namespace.name(), cpu))
            .collect(joining("---\n")));
    podsMade += count;
    return eventually("a node for each pod")
        .until(
            this::pods, pods -> pods.stream().allMatch(pod -> pod.getSpec().getNodeName() != null));
  }

  private List<Pod> pods() {
    return namespace.client().pods().inNamespace(namespace.name()).list().getItems();
  }

  private List<String> reasons() {
    return pods().stream()
        .map(pod -> pod.getMetadata().getAnnotations().getOrDefault(Names.PLACEMENT_ANNOTATION, ""))
        .toList();
  }

  /** Stands in for the nodes' agents, and says the same every time: the first is a little idler. */
  private void freezeStatistics(List<String> nodes) {
    var client = namespace.client();
    String token =
        client
            .secrets()
            .inNamespace(Installation.NAMESPACE)
            .withName("sojourn-token")
            .require()
            .getData()
            .get("token");
    var sojourn = new Installation(namespace);
    for (Pod scheduler : sojourn.pods("scheduler")) {
      InternalCall call =
          new InternalCall(
              URI.create("http://" + sojourn.forward(scheduler) + SampleSender.PATH),
              "Bearer " + new String(Base64.getDecoder().decode(token), UTF_8).strip(),
              10_000);
      var agents = Executors.newSingleThreadScheduledExecutor();
      namespace.closeAfterTest((AutoCloseable) agents::shutdownNow);
      AtomicInteger rounds = new AtomicInteger();
      var unused =
          agents.scheduleWithFixedDelay(() -> report(call, nodes, rounds), 0, 1, TimeUnit.SECONDS);
      eventually("the first samples").until(() -> rounds.get() > 0);
    }
  }

  private static void report(InternalCall call, List<String> nodes, AtomicInteger rounds) {
    String sample =
        """
        {"node": "%s", "kernel": "", "cores": 4, "own": {"cpuTime": %s, "cpuDemand": %<s}, "machineWide": {}, "pods": {}}
        """;
    try {
      for (String node : nodes) {
        call.post(sample.formatted(node, node.equals(nodes.get(0)) ? 0.18 : 0.2).getBytes(UTF_8));
      }
      rounds.incrementAndGet();
    } catch (IOException e) {
      System.out.println("A sample was lost: " + e);
    }
  }
}
