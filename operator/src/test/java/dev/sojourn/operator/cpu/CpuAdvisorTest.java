package dev.sojourn.operator.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sojourn.autoscaler.Compliance;
import dev.sojourn.crds.CpuStatus;
import dev.sojourn.crds.Durations;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.Names;
import dev.sojourn.operator.cluster.FakeCluster;
import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.operator.reports.Round;
import dev.sojourn.operator.scaling.ScalingStatus;
import dev.sojourn.reports.Histogram;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Outcomes;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CpuAdvisorTest {
  private static final String LIMITED = "containers: [{resources: {limits: {cpu: 50m}}}]";

  private final FakeCluster cluster = new FakeCluster();
  private final List<String> told = new ArrayList<>();
  private final CpuAdvisor advisor = new CpuAdvisor(cluster.view.pods()::ofFunction, told::add);
  private final FunctionService function = Samples.function("app", 1, Samples.TEMPLATE);
  private final String first = uidOfNewPod("a", LIMITED);
  private final String second = uidOfNewPod("b", LIMITED);
  private int now;

  /** Each piece of advice takes 2 s of CPU by this clock, which earns a pause of ten turns. */
  private final AdvicePacer pacer = new AdvicePacer(advisor, () -> told.size() * 2_000_000_000L);

  private String uidOfNewPod(String name, String spec) {
    Pod pod = Samples.readyPod(name, Map.of(Names.FUNCTION_LABEL, "app"), "10.0.0.1");
    pod.getMetadata().setAnnotations(Map.of(Names.SERVING_CONTAINER_ANNOTATION, "app"));
    pod.setSpec(new KubernetesSerialization().unmarshal(spec, PodSpec.class));
    return cluster.put(pod).getMetadata().getUid();
  }

  private Optional<CpuStatus> track(String revision) {
    FunctionServiceStatus stored = Samples.storedStatus();
    return advisor.track(
        function,
        new ScalingStatus(
            stored.decision(), revision, stored.profile(), null, Compliance.UNKNOWN, null));
  }

  private void serveTwoASecond(Map<String, Double> cores) {
    for (int round = 0; round < 60; round++) {
      answerInASecond(2);
      advisor.sample(cores);
    }
    pacer.turn();
  }

  private void answerInASecond(int requests) {
    LoadReport idle = LoadReport.idle(1);
    var answered = new Outcomes(Histogram.of(new double[requests]), requests, 0, 0, 0, 0, Map.of());
    var report =
        new LoadReport(
            1,
            idle.arrivals(),
            idle.occupancy(),
            answered,
            idle.service(),
            idle.batches(),
            List.of());
    advisor.observe(new Round(now, now + 1, true, Map.of("shop/app", report)));
    now++;
  }

  @Test
  void sparseBurstsAreAdvisedOnWithTheCpuThatIsSampledAfterThem() {
    track("one");

    for (int burst = 0; burst < 60; burst++) {
      answerInASecond(4);
      advisor.sample(Map.of(first, 0.01, second, 0.0));
      answerInASecond(0);
      advisor.sample(Map.of(first, 0.03, second, 0.04));
      for (int pause = 0; pause < 28; pause++) {
        answerInASecond(0);
        advisor.sample(Map.of(first, 0.0, second, 0.0));
      }
    }
    pacer.turn();

    assertThat(Durations.seconds(track("one").orElseThrow().timePerRequest()))
        .isCloseTo(0.02, withinPercentage(5));
  }

  @Test
  void noSampleIsAskedForWhileAllFunctionsAreIdle() {
    track("one");
    answerInASecond(1);
    assertThat(advisor.awaitsSample()).isTrue();

    for (int round = 0; round < 10; round++) {
      advisor.sample(Map.of());
      answerInASecond(0);
    }

    assertThat(advisor.awaitsSample()).isFalse();
  }

  @Test
  void dividesThePodsCpuByTheirRequestsAndAdvisesOnceForEachTemplate() {
    track("one");

    serveTwoASecond(Map.of(first, 0.02, second, 0.04));
    serveTwoASecond(Map.of(first, 0.02, second, 0.04));

    assertThat(told).containsExactly("shop/app");
    assertThat(track("one").orElseThrow().timePerRequest()).isEqualTo("30ms");
    assertThat(track("one").orElseThrow().limitBreaksSlo()).isTrue();
    assertThat(track("two")).isEmpty();
  }

  @Test
  void dearAdviceDelaysItsRevision() {
    track("one");
    serveTwoASecond(Map.of(first, 0.02, second, 0.02));
    for (int turn = 1; turn < 10; turn++) {
      serveTwoASecond(Map.of(first, 0.03, second, 0.03));
    }
    assertThat(track("one").orElseThrow().timePerRequest()).isEqualTo("20ms");

    pacer.turn();

    assertThat(track("one").orElseThrow().timePerRequest()).isEqualTo("30ms");
  }

  @Test
  void dearAdviceDelaysNoFirstAdvice() {
    track("one");
    serveTwoASecond(Map.of(first, 0.02, second, 0.02));

    track("two");
    serveTwoASecond(Map.of(first, 0.03, second, 0.03));

    assertThat(track("two").orElseThrow().timePerRequest()).isEqualTo("30ms");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "containers: [{resources: {limits: {cpu: 40m}}}]",
        "containers: [{ports: [{}], resources: {limits: {cpu: 10m}}}, {name: app, resources: {limits: {cpu: 40m}}}]",
        "containers: [{}]\nresources: {limits: {cpu: 40m}}",
        "containers: [{resources: {limits: {cpu: 10m}}}, {ports: [{}], resources: {limits: {cpu: 40m}}}]"
      })
  void theLimitIsThatOfTheNewestPodThoughTheTemplateHasNone(String spec) {
    String newest = uidOfNewPod("c", spec);
    track("one");

    serveTwoASecond(Map.of(first, 0.02, second, 0.02, newest, 0.02));

    assertThat(track("one").orElseThrow().message()).startsWith("At 40m, throttling misses");
  }

  @Test
  void aPodWithoutFiguresIsNotTakenAsIdle() {
    track("one");

    serveTwoASecond(Map.of(first, 0.02));

    assertThat(track("one")).isEmpty();
  }
}
