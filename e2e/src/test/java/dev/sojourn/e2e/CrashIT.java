package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Pod;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;

/** Under steady load, each component is killed with no chance to clean up. */
@Isolated
class CrashIT {
  @RegisterExtension final TestNamespace namespace = new TestNamespace();
  private final Installation sojourn = new Installation(namespace);

  @Test
  void theStandbyOperatorTakesOverWithTheReplicasAndTheProfile() {
    sojourn.scale("operator", 2);
    DeployedFunction idle = deployAndLetLearn();
    DeployedFunction function = deploy();
    Traffic traffic = function.caller().sustain(20);
    eventually("a profile").until(() -> function.status().profile() != null);
    eventually("the idle one's last figures")
        .until(() -> idle.status().decision().requestRate() == 0);
    var learned = idle.status().profile();
    assertThat(learned.get("serviceTime").asDouble()).isBetween(0.15, 0.6);

    sojourn.killLeader("operator");
    eventually("the standby to lead")
        .until(
            () -> {
              // Four requests are in service on average, two to a pod.
              assertThat(function.ordered()).isGreaterThanOrEqualTo(2);
              return sojourn.leader("operator").isPresent();
            });
    traffic.continueFor(5);

    assertThat(function.ordered()).isGreaterThanOrEqualTo(2);
    traffic.finishWithoutFailure();

    // This one has had no request since, so the standby cannot have learned its profile anew.
    idle.change("scaling: {minReplicas: 2, maxReplicas: 2}");
    eventually("the standby's decision").until(() -> idle.status().decision().replicas() == 2);
    for (String figure : List.of("serviceTime", "serviceTimeCv", "parallelism", "contention")) {
      assertThat(idle.status().profile().get(figure)).as(figure).isEqualTo(learned.get(figure));
    }
  }

  @Test
  void theSchedulersPartsAndAnAgentAreNotInTheRequestPath() {
    DeployedFunction function = deploy();
    Traffic traffic = function.caller().sustain(20).continueFor(3);

    Installation.crash(sojourn.pods("agent").get(0), "agent");
    for (Pod pod : sojourn.pods("scheduler")) {
      Installation.crash(pod, "extender");
      Installation.crash(pod, "kube-scheduler");
    }
    function.change("scaling: {minReplicas: 5, maxReplicas: 5}");
    function.awaitReadyPods(5);

    traffic.finishWithoutFailure();
    sojourn.awaitReady();
  }

  @Test
  void theStandbySchedulerTakesOverAndAfterItTheDefaultOne() {
    sojourn.scale("scheduler", 2);
    DeployedFunction function =
        namespace.deploy(
            SampleFunction.named(
                "steady", "slo: {latency: 2s}", "scaling: {minReplicas: 1, maxReplicas: 1}"));
    Traffic traffic = function.caller().sustain(20);

    sojourn.killLeader("scheduler");
    sojourn.awaitLeader("scheduler");
    function.change("scaling: {minReplicas: 2, maxReplicas: 2}");
    function.awaitReadyPods(2);
    assertThat(schedulersOf(function)).containsOnly("sojourn-scheduler");
    DeployedFunction oversized = deployWhatNoNodeFits();

    sojourn.killLeader("scheduler");
    function.change("scaling: {minReplicas: 3, maxReplicas: 3}");
    DeployedFunction newcomer =
        namespace.deploy(SampleFunction.named("stranded", "slo: {latency: 1s}"));
    function.awaitReadyPods(3);

    assertThat(schedulersOf(newcomer)).containsOnly("default-scheduler");
    assertThat(schedulersOf(function))
        .containsExactlyInAnyOrder("sojourn-scheduler", "sojourn-scheduler", "default-scheduler");
    eventually("the pod that no node fits to be handed over")
        .untilAsserted(
            () ->
                assertThat(oversized.pods())
                    .map(pod -> pod.getSpec().getSchedulerName())
                    .containsExactly("default-scheduler"));
    traffic.finishWithoutFailure();
  }

  @Test
  void aKilledGatewayFailsRequestsForFiveSecondsAtMost() {
    DeployedFunction function = deploy();
    Traffic traffic = function.caller().sustain(20).continueFor(5);

    Pod gateway = sojourn.pods("gateway").get(0);
    Instant alive = Instant.now();
    Installation.crash(gateway, "gateway");
    Instant killed = Instant.now();
    traffic.continueFor(15);
    sojourn.awaitReady();

    assertThat(traffic.continueFor(3).finish())
        .filteredOn(answer -> !answer.succeeded())
        .allSatisfy(
            failure -> {
              assertThat(failure.ended()).isAfter(alive);
              assertThat(failure.sent()).isBefore(killed.plusSeconds(5));
            });
  }

  @Test
  void aKilledFunctionPodFailsOnlyTheRequestsThatItHeld() {
    DeployedFunction function = deploy();
    Traffic traffic = function.caller().sustain(20).continueFor(5);

    Installation.crash(function.readyPods().get(0), "app");

    assertThat(traffic.continueFor(15).finish())
        .filteredOn(answer -> !answer.succeeded())
        .hasSizeLessThanOrEqualTo(2)
        .allSatisfy(failure -> assertThat(failure.status()).isEqualTo(502));
  }

  @Test
  void anUpgradeReplacesEveryComponentAndFailsNoRequest() {
    DeployedFunction function = deploy();
    Traffic traffic = function.caller().sustain(20).continueFor(3);

    sojourn.upgrade("podAnnotations.upgraded=" + namespace.name());

    traffic.continueFor(3).finishWithoutFailure();
    for (String component : Installation.COMPONENTS) {
      assertThat(sojourn.pods(component))
          .map(pod -> pod.getMetadata().getAnnotations().get("upgraded"))
          .containsOnly(namespace.name());
    }
  }

  private static List<String> schedulersOf(DeployedFunction function) {
    return function.readyPods().stream().map(pod -> pod.getSpec().getSchedulerName()).toList();
  }

  /** One request at a time, or so few would be taken to have slowed each other. */
  private DeployedFunction deployAndLetLearn() {
    DeployedFunction function =
        namespace.deploy(
            SampleFunction.named(
                    "idle",
                    "slo: {latency: 2s}",
                    "scaling: {minReplicas: 1, maxReplicas: 1, concurrency: 1}")
                .withVariable("WAIT", "200ms"));
    Traffic traffic = function.caller().sustain(3).continueFor(5);
    eventually("a profile").until(() -> function.status().profile() != null);
    traffic.finish();
    return function;
  }

  private DeployedFunction deployWhatNoNodeFits() {
    var sample =
        SampleFunction.named("oversized", "slo: {latency: 1s}", "scaling: {minReplicas: 1}");
    namespace.apply(sample.requesting("1000").manifest());
    eventually("the scheduler's refusal")
        .until(() -> namespace.kubectl("get", "pods", "-o", "yaml").contains("Unschedulable"));
    return new DeployedFunction(namespace, sample.name());
  }

  private DeployedFunction deploy() {
    DeployedFunction function =
        namespace.deploy(
            SampleFunction.named(
                    "steady",
                    "slo: {latency: 2s}",
                    "scaling: {minReplicas: 1, maxReplicas: 4, concurrency: 2}")
                .withVariable("WAIT", "200ms"));
    Traffic warmUp = function.caller().sustain(20);
    eventually("enough pods").until(() -> function.readyPods().size() >= 3);
    warmUp.finish();
    return function;
  }
}
