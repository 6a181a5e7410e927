package dev.sojourn.operator.scaling;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.sojourn.autoscaler.control.ControlLoopContract;
import dev.sojourn.autoscaler.control.DecisionListener;
import dev.sojourn.autoscaler.control.PodLimits;
import dev.sojourn.autoscaler.control.ProfileStore;
import dev.sojourn.autoscaler.control.ScaleTarget;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.Names;
import dev.sojourn.operator.cluster.FakeCluster;
import dev.sojourn.operator.cluster.PodState;
import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.operator.workload.GroupScaler;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The operator's ports, on an API server in memory for which the test plays the ReplicaSet. */
class DeploymentTargetTest extends ControlLoopContract {
  private static final String KEY = "shop/app";

  private final FakeCluster cluster = new FakeCluster();
  private final MeterRegistry meters = new SimpleMeterRegistry();
  private final StatusPublisher status = new StatusPublisher(null, 0);
  private final DeploymentTarget target;
  private int created;

  DeploymentTargetTest() {
    FunctionService function = Samples.function("app", 1, Samples.TEMPLATE);
    Deployment deployment = Samples.deployment(function);
    deployment.getSpec().setReplicas(0);
    var replacements = new Replacements(cluster, meters, () -> Instant.EPOCH);
    replacements.track(function);
    cluster.put(deployment);
    var pods =
        new FunctionPods(
            function,
            cluster.view,
            new ReplicaWriter(Runnable::run, Runnable::run, meters),
            new GroupScaler(cluster, cluster.view, () -> Instant.EPOCH),
            replacements,
            () -> Instant.EPOCH);
    target = new DeploymentTarget(pods, Optional.empty(), status::limit);
  }

  @Test
  void anEvictionIsToldAndCounted() {
    String pod = start(1, 0).get(0);
    observe(load(pod, 8, HUNG));

    carryOut(1, 0, pod);

    assertThat(cluster.events)
        .extracting(
            event -> event.getInvolvedObject().getName(), Event::getReason, Event::getMessage)
        .containsExactly(
            tuple("app", "PodReplaced", "Replaced pod app-1, as it has not answered for 45 s."));
    assertThat(replacedPods()).isEqualTo(1);
  }

  @Test
  void aRefusedEvictionIsToldAndTriedAgainLater() {
    String pod = start(1, 0).get(0);
    observe(load(pod, 8, HUNG));
    cluster.fail("Eviction", 429, "It would violate the pod's disruption budget.");

    carryOut(1, 0, pod);
    cluster.stopFailing();
    carryOut(1, 0, null);
    assertThat(names()).containsExactly(pod);
    assertThat(replacedPods()).isZero();
    assertThat(cluster.events)
        .singleElement()
        .satisfies(event -> assertThat(event.getReason()).isEqualTo("EvictionRefused"))
        .satisfies(event -> assertThat(event.getMessage()).contains(pod, "disruption budget"));

    now += 10;
    carryOut(1, 0, null);
    assertThat(names()).doesNotContain(pod);
    assertThat(replacedPods()).isEqualTo(1);
  }

  @Test
  void aPodThatOnlyCarriesTheFunctionsLabelIsNotEvicted() {
    start(1, 0);
    cluster.put(Samples.readyPod("debug", Map.of(Names.FUNCTION_LABEL, "app"), "10.0.0.9"));
    observe(load("debug", 8, HUNG));

    carryOut(1, 0, "debug");

    assertThat(names()).contains("debug");
    assertThat(cluster.events).isEmpty();
  }

  private double replacedPods() {
    return meters.get("sojourn.function.replaced.pods").tag("function", "app").counter().count();
  }

  @Override
  protected ScaleTarget target() {
    return target;
  }

  @Override
  protected ProfileStore store() {
    return status;
  }

  @Override
  protected DecisionListener listener() {
    return status;
  }

  /** A ReplicaSet removes unready pods, then those of the lowest cost, then the newest. */
  @Override
  protected void settle() {
    while (owned().size() < count()) {
      Pod pod = Samples.appPod("app-" + ++created);
      pod.setStatus(null);
      cluster.put(pod);
    }
    owned().stream()
        .sorted(
            Comparator.comparing(PodState::ready)
                .thenComparingInt(DeploymentTargetTest::deletionCost)
                .thenComparing(
                    pod -> pod.getMetadata().getCreationTimestamp(), Comparator.reverseOrder()))
        .limit(owned().size() - count())
        .forEach(pod -> cluster.put(Samples.terminating(pod)));
    status.publish("first", 5, now);
  }

  @Override
  protected void makeAllReady() {
    owned()
        .forEach(pod -> cluster.put(pod.edit().withStatus(Samples.appPod("").getStatus()).build()));
  }

  @Override
  protected PodLimits limitsAtTheGateway() {
    var decision = status.published("first").decision();
    return new PodLimits(decision.concurrency(), requireNonNullElse(decision.streamSlots(), 0));
  }

  @Override
  protected String reasonShown() {
    return status.published("first").decision().reason();
  }

  @Override
  protected ProfileStore reopenStore() {
    ScalingStatus published = status.published("first");
    var json = new KubernetesSerialization();
    String written =
        json.asJson(
            Map.of(
                "decision", published.decision(),
                "profile", published.profile(),
                "profileRevision", published.revision()));
    return new StatusPublisher(json.unmarshal(written, FunctionServiceStatus.class), now);
  }

  private int count() {
    return cluster.view.deployments().get(KEY).orElseThrow().getSpec().getReplicas();
  }

  private List<Pod> owned() {
    return cluster.view.pods().ofFunction(KEY).stream()
        .filter(pod -> !PodState.terminating(pod))
        .filter(pod -> !pod.getMetadata().getOwnerReferences().isEmpty())
        .toList();
  }

  private static int deletionCost(Pod pod) {
    return Integer.parseInt(
        pod.getMetadata().getAnnotations().getOrDefault(PodState.DELETION_COST, "0"));
  }
}
