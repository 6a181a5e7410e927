package dev.sojourn.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.autoscaler.control.ControlLoopContract;
import dev.sojourn.autoscaler.control.DecisionListener;
import dev.sojourn.autoscaler.control.InMemoryProfileStore;
import dev.sojourn.autoscaler.control.PodLimits;
import dev.sojourn.autoscaler.control.ProfileStore;
import dev.sojourn.autoscaler.control.ScaleTarget;
import dev.sojourn.cli.timeline.Moment;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Route;
import dev.sojourn.gateway.routing.Gateway;
import dev.sojourn.gateway.routing.PodEndpoint;
import dev.sojourn.gateway.routing.PodEndpoint.State;
import dev.sojourn.reports.PodHealth;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Real processes that only sleep. The test listens on their ports, and so says when each is ready.
 */
class LocalPodsTest extends ControlLoopContract implements LocalRuntime.Listener {
  /** They ignore SIGTERM, as a hung server does. */
  private static final String MANIFEST =
      """
      metadata: {name: f}
      spec:
        slo: {latency: 300ms}
        template:
          spec:
            terminationGracePeriodSeconds: 20
            containers:
              - {name: app, command: [sh, -c, 'trap "" TERM; echo $PORT $$$$; exec sleep 300']}
      """;

  private record Started(int port, long pid) {}

  private final Map<String, Started> started = new ConcurrentHashMap<>();
  private final Map<Started, ServerSocket> listening = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<String> replaced = new ArrayList<>();
  private final ProfileStore store = new InMemoryProfileStore();
  private final Gateway gateway = new Gateway("local");
  private final LocalFunction function =
      new LocalFunction(
          new KubernetesSerialization().unmarshal(MANIFEST, FunctionService.class),
          0,
          new LocalRuntime.Settings(Path.of("."), 0, 8),
          gateway,
          this);
  private final LocalPods pods = function.pods;
  private Moment shown;

  @AfterEach
  void stop() throws IOException {
    pods.killAll();
    gateway.close();
    for (ServerSocket socket : listening.values()) {
      socket.close();
    }
  }

  @Test
  void aBusyPodDrainsBeforeItStops() {
    start(2, 0);
    decideOn(1, load("f-1", 3, PodHealth.HEALTHY), load("f-2", 1, PodHealth.HEALTHY));

    pods.observe(List.of(load("f-2", 1, PodHealth.HEALTHY)), 30, now + 20);
    assertThat(pods.endpoints(false))
        .extracting(PodEndpoint::name, PodEndpoint::state)
        .containsExactly(tuple("f-1", State.READY), tuple("f-2", State.DRAINING));

    pods.observe(List.of(idle("f-2", 0)), 30, now + 21);
    assertThat(pods.endpoints(false)).extracting(PodEndpoint::name).containsExactly("f-1");
  }

  @Test
  void aHungProcessIsToldOfAndKilledAfterItsGracePeriod() {
    start(1, 0);
    ProcessHandle hung = process("f-1");
    observe(load("f-1", 8, HUNG));

    carryOut(1, 0, "f-1");
    assertThat(replaced).containsExactly("f-1");
    assertThat(warnings).containsExactly("Replacing f-1, as it has not answered for 45 s.");

    now += 61;
    pods.observe(List.of(load("f-1", 8, HUNG)), 30, now);
    now += 19;
    settle();
    assertThat(hung.isAlive()).isTrue();
    now += 2;
    settleUntil(() -> !hung.isAlive());
  }

  @Test
  void aProcessThatKeepsDyingBacksOffAloneAndKeepsItsName() {
    start(1, 0);
    crash("f-1");
    makeAllReady();
    crash("f-1");
    assertThat(warnings.get(0)).endsWith("(starting it again)");
    assertThat(warnings.get(1)).endsWith("(starting it again in 10s)");

    now += 9;
    pods.scale(2, List.of(), now);
    settleUntil(() -> started.containsKey("f-2"));
    assertThat(started).doesNotContainKey("f-1");
    assertThat(names()).containsExactly("f-1", "f-2");

    now += 1;
    makeAllReady();
    assertThat(pods.endpoints(false)).extracting(PodEndpoint::name).containsExactly("f-1", "f-2");
  }

  private void crash(String pod) {
    int told = warnings.size();
    process(pod).destroyForcibly();
    started.remove(pod);
    settleUntil(() -> warnings.size() > told);
  }

  private ProcessHandle process(String pod) {
    return ProcessHandle.of(started.get(pod).pid()).orElseThrow();
  }

  private void settleUntil(Callable<Boolean> condition) {
    await()
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(5))
        .atMost(Duration.ofSeconds(90))
        .until(
            () -> {
              settle();
              return condition.call();
            });
  }

  @Override
  protected ScaleTarget target() {
    return pods;
  }

  @Override
  protected ProfileStore store() {
    return store;
  }

  @Override
  protected DecisionListener listener() {
    return function;
  }

  @Override
  protected void settle() {
    function.tend(now);
  }

  @Override
  protected void makeAllReady() {
    settleUntil(
        () -> {
          for (Started process : started.values()) {
            if (!listening.containsKey(process)) {
              listening.put(
                  process, new ServerSocket(process.port(), 50, InetAddress.getLoopbackAddress()));
            }
          }
          return pods.ready() == pods.ordered();
        });
  }

  @Override
  protected PodLimits limitsAtTheGateway() {
    Route route = function.route.current();
    return new PodLimits(route.concurrency(), route.streamSlots());
  }

  @Override
  protected String reasonShown() {
    return shown.reason();
  }

  @Override
  protected ProfileStore reopenStore() {
    return store;
  }

  @Override
  public void decided(String name, Moment moment, Decision decision) {
    shown = moment;
  }

  @Override
  public void replaced(String name, String pod) {
    replaced.add(pod);
  }

  @Override
  public void warning(String text) {
    warnings.add(text);
  }

  /** Reads "[POD] PORT PID". */
  @Override
  public void podOutput(String line) {
    String[] words = line.substring(1).split("]? ", -1);
    started.put(words[0], new Started(Integer.parseInt(words[1]), Long.parseLong(words[2])));
  }
}
