package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.SpotJob;
import dev.sojourn.crds.SpotJobStatus;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The sample function's pods request 20m each, so a pool of 120m holds six. */
class SharedCapacityIT {
  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  @Test
  void aPoolAdmitsMoreThanTheNoBlockingRuleAndRefusesTheNext() {
    applyPool(0);
    DeployedFunction first = join("a", 5);
    first.awaitCondition("Admitted", "True");
    DeployedFunction second = join("b", 5);
    assertThat(second.awaitCondition("Admitted", "False").getReason()).isEqualTo("PoolFull");
    assertThat(second.pods()).isEmpty();

    applyPool(0.001);
    second.awaitCondition("Admitted", "True");
    second.awaitReady();
    join("c", 5).awaitCondition("Admitted", "True");

    assertThat(join("d", 5).awaitCondition("Admitted", "False").getMessage())
        .contains("It would fit with");
    assertThat(pool().getStatus().members()).hasSize(3);
    assertThat(pool().getStatus().overbooking().gain()).isGreaterThan(2);
  }

  @Test
  void aHigherBidPreemptsALowerAFunctionBothAndAllTasksFinish() {
    applyPool(0.001);
    setTaskSeconds(3600);
    namespace.apply(spotJob("low", "bid: 0.2, tasks: 3, workers: 2"));
    awaitWorkers("low", 2);

    namespace.apply(spotJob("high", "bid: 0.8, tasks: 2, workers: 1"));
    awaitWorkers("high", 1);
    awaitWorkers("low", 1);

    DeployedFunction function = join("app", 6);
    function.change("scaling: {minReplicas: 4}");
    awaitWorkers("low", 0);
    awaitWorkers("high", 0);

    setTaskSeconds(1);
    namespace.kubectl("delete", "fn", "app");
    eventually("both jobs to be learned from")
        .until(
            () -> pool().getStatus().spot(),
            advice -> advice != null && advice.history().size() == 2);
    assertThat(List.of(spot("low").succeeded(), spot("high").succeeded())).containsExactly(3, 2);
    assertThat(List.of(spot("low").failed(), spot("high").failed())).containsOnly(0);
    assertThat(spot("low").delaySeconds()).isPositive();
  }

  @Test
  void aSpotJobNeedsOneWayToBid() {
    Program apply = namespace.dryRun(spotJob("both", "bid: 0.2, targetSlowdown: 2, tasks: 1"));

    assertThat(apply.printed()).contains("needs either bid or targetSlowdown");
  }

  private void applyPool(double risk) {
    namespace.apply(
        """
        apiVersion: sojourn.dev/v1alpha1
        kind: CapacityPool
        metadata: {name: %s}
        spec:
          capacity: {cpu: 120m}
          namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: %1$s}}
          overflowRisk: %s
        """
            .formatted(namespace.name(), risk));
    namespace.closeAfterTest(
        () -> namespace.kubectl("delete", "capacitypool", namespace.name(), "--ignore-not-found"));
  }

  private void setTaskSeconds(int seconds) {
    namespace.apply(
        "apiVersion: v1\nkind: ConfigMap\nmetadata: {name: task}\ndata: {SECONDS: '%d'}"
            .formatted(seconds));
  }

  private DeployedFunction join(String name, int maxReplicas) {
    namespace.apply(
        SampleFunction.named(
                name,
                "slo: {latency: 100ms, percentile: 99}",
                "timeout: 5s",
                "poolRef: {name: " + namespace.name() + "}",
                "rateLimits: [{rate: 10, burst: 2}]",
                "scaling: {concurrency: 8, maxReplicas: " + maxReplicas + "}")
            .manifest());
    return new DeployedFunction(namespace, name);
  }

  /** Two workers fill the pool. A task takes the time that was set when it started. */
  private String spotJob(String name, String fields) {
    return """
        apiVersion: sojourn.dev/v1alpha1
        kind: SpotJob
        metadata: {name: %s}
        spec: {
          %s, poolRef: {name: %s},
          template: {spec: {terminationGracePeriodSeconds: 1, containers: [{
            name: task, image: "localhost/sojourn/examples:0.1.0", command: [sleep, "$(SECONDS)"],
            envFrom: [{configMapRef: {name: task}}],
            resources: {requests: {cpu: 50m}}}]}}}
        """
        .formatted(name, fields, namespace.name());
  }

  /** Granted, and really there. */
  private void awaitWorkers(String job, int count) {
    var pods = namespace.client().pods().inNamespace(namespace.name()).withLabel("job-name", job);
    eventually(count + " workers of " + job)
        .until(
            () ->
                spot(job).workers() == count
                    && pods.list().getItems().stream()
                            .filter(
                                pod ->
                                    !pod.isMarkedForDeletion()
                                        && pod.getStatus().getPhase().equals("Running"))
                            .count()
                        == count);
  }

  private CapacityPool pool() {
    return namespace.client().resources(CapacityPool.class).withName(namespace.name()).get();
  }

  private SpotJobStatus spot(String name) {
    return namespace
        .client()
        .resources(SpotJob.class)
        .inNamespace(namespace.name())
        .withName(name)
        .get()
        .getStatus();
  }
}
