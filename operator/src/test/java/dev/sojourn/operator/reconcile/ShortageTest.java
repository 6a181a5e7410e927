package dev.sojourn.operator.reconcile;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.autoscaler.Compliance;
import dev.sojourn.autoscaler.Compliance.Cause;
import dev.sojourn.crds.FunctionServiceSpec;
import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.operator.scaling.ScalingStatus;
import dev.sojourn.operator.workload.PodGroup;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShortageTest {
  private static final KubernetesSerialization YAML = new KubernetesSerialization();
  private static final Pod READY = Samples.readyPod("app-1", Map.of(), "10.0.1.1");
  private static final String QUOTA = "is forbidden: exceeded quota: team, requested: pods=1";

  private static ScalingStatus missing(Cause cause) {
    return new ScalingStatus(
        requireNonNull(Samples.storedStatus().decision()),
        "",
        null,
        null,
        new Compliance(100, 0.5, 0, cause, "", List.of()),
        null);
  }

  private static Deployment refusing(int replicas, String message) {
    String conditions =
        message.isEmpty()
            ? ""
            : "{type: ReplicaFailure, reason: FailedCreate, message: '" + message + "'}";
    return YAML.unmarshal(
        "spec: {replicas: %d}\nstatus: {conditions: [%s]}".formatted(replicas, conditions),
        Deployment.class);
  }

  private static Optional<Shortage> of(Deployment deployment, int second, Pod... pods) {
    return Shortage.ofPods(
        List.of(
            new PodGroup("first", deployment, deployment.getSpec().getReplicas(), List.of(pods))),
        List.of(pods),
        missing(Cause.PODS_STARTING),
        Instant.EPOCH.plusSeconds(second));
  }

  private static Pod pod(String status) {
    return YAML.unmarshal(
        "metadata: {name: app-2, creationTimestamp: '1970-01-01T00:00:00Z'}\nstatus: " + status,
        Pod.class);
  }

  @Test
  void aRefusedPodIsToldInTheServersWordsWhileOneIsWanted() {
    assertThat(of(refusing(2, QUOTA), 0, READY))
        .contains(new Shortage("QuotaExceeded", "A pod was refused: " + QUOTA));
    assertThat(of(refusing(2, "violates PodSecurity"), 0, READY).map(Shortage::reason))
        .contains("PodsFailing");
    assertThat(of(refusing(1, QUOTA), 0, READY)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {conditions: [{type: PodScheduled, status: "False", message: 3 Insufficient cpu.}]} | ClusterFull | 3 Insufficient cpu.
          {conditions: [{type: PodScheduled, status: "False", message: 3 had a taint.}]} | Unschedulable | 3 had a taint.
          {containerStatuses: [{name: app, restartCount: 2, lastState: {terminated: {exitCode: 137, reason: OOMKilled}}}]} | PodsFailing | code 137 (OOMKilled)
          {containerStatuses: [{name: app, image: gone, state: {waiting: {reason: ImagePullBackOff}}}]} | PodsFailing | cannot pull its image gone
          {phase: Running} | PodsNotReady | Pod app-2 is more than 1m old
          """)
  void namesWhyAPodDoesNotServe(String status, String reason, String message) {
    Shortage shortage = of(refusing(2, ""), 61, READY, pod(status)).orElseThrow();

    assertThat(shortage.reason()).isEqualTo(reason);
    assertThat(shortage.message()).contains(message);
  }

  @Test
  void aPodThatIsStartingOrStoppingIsNoShortage() {
    assertThat(of(refusing(2, ""), 59, READY, pod("{phase: Running}"))).isEmpty();
    assertThat(of(refusing(2, ""), 600, READY, Samples.terminating(pod("{phase: Running}"))))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "paused: true, 100, false, TOO_FEW_PODS, Paused",
    "recommendOnly: true, 100, true, TOO_FEW_PODS, RecommendOnly",
    "maxReplicas: 9, 9, true, TOO_FEW_PODS, NotScaling",
    "maxReplicas: 9, 2, false, MAX_REPLICAS, PoolLimit",
    "maxReplicas: 9, 2, false, PODS_STARTING, ",
    "maxReplicas: 9, 9, false, MAX_REPLICAS, "
  })
  void namesWhatHoldsTheCount(
      String scaling, int admitted, boolean hindered, Cause cause, String reason) {
    Optional<Health> hindrance =
        Optional.of(Health.stalled("ScaledByHpa", "An HPA scales it.")).filter(found -> hindered);

    assertThat(
            Shortage.ofScaling(
                    spec(scaling),
                    spec("maxReplicas: " + admitted).scaling(),
                    hindrance,
                    missing(cause))
                .map(Shortage::reason))
        .isEqualTo(Optional.ofNullable(reason));
  }

  private static FunctionServiceSpec spec(String scaling) {
    return Samples.function("app", 1, "scaling: {" + scaling + "}, " + Samples.TEMPLATE).getSpec();
  }
}
