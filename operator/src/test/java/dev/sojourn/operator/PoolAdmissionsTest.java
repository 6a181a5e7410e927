package dev.sojourn.operator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.Amounts;
import dev.sojourn.reports.Arrivals;
import dev.sojourn.reports.BatchLoad;
import dev.sojourn.reports.Histogram;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Occupancy;
import dev.sojourn.reports.Outcomes;
import dev.sojourn.reports.Service;
import io.fabric8.kubernetes.api.model.NamespaceBuilder;
import io.fabric8.kubernetes.api.model.Node;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PoolAdmissionsTest {
  /** At worst 12 pods of the pool's 20, and about 2 on average. */
  private static final String MODEST =
      "timeout: 10s, rateLimits: [{rate: 10, burst: 2}], scaling: {concurrency: 4, maxReplicas: 12}";

  private final CapacityRig rig = new CapacityRig();

  private void apply(int functions) {
    IntStream.range(0, functions).forEach(i -> rig.function("f" + (9 - i), MODEST));
    rig.run(1);
  }

  private static LoadReport serving(double seconds) {
    Histogram times = Histogram.of(DoubleStream.generate(() -> seconds).limit(10).toArray());
    return new LoadReport(
        1,
        new Arrivals(10, 0, Collections.nCopies(10, 1)),
        Occupancy.NONE,
        Outcomes.NONE,
        new Service(List.of(), times, times, 0, 0),
        BatchLoad.NONE,
        List.of());
  }

  @Test
  void aRiskOfZeroIsTheNoBlockingRule() {
    rig.pool("capacity: {cpu: 1, memory: 1Gi}, overflowRisk: 0");
    apply(3);

    assertThat(rig.members()).containsExactly("f9");
    assertThat(rig.status().refused().get(0).message())
        .contains("maxReplicas 8", "1.2 times as large");
  }

  @Test
  void overbookingAdmitsMoreOldestFirstAndSaysWhatWouldFit() {
    rig.pool("capacity: {cpu: 1050m, memory: 1Gi}");
    apply(10);

    assertThat(rig.members()).containsExactly("f9", "f8", "f7", "f6", "f5", "f4", "f3", "f2");
    assertThat(rig.status().overbooking().overflowBound()).isBetween(1e-9, 0.001);
    assertThat(rig.status().overbooking().gain()).isGreaterThan(4);
    Matcher advice =
        Pattern.compile("maxReplicas (\\d+)").matcher(rig.status().refused().get(0).message());
    assertThat(advice.find()).isTrue();

    rig.function("f1", MODEST.replace("12", advice.group(1)));
    rig.run(1);
    assertThat(rig.members()).endsWith("f1");
  }

  @Test
  void aSlowRequestClassCountsUntilServiceTimesAreMeasured() {
    rig.pool("capacity: {cpu: 1050m, memory: 1Gi}");
    String slow = ", requestClasses: [{name: report, pathPrefix: /report, slo: {latency: 10s}}]";
    IntStream.range(0, 3).forEach(i -> rig.function("f" + i, MODEST + slow));
    rig.run(1);

    assertThat(rig.members()).containsExactly("f0");
  }

  @Test
  void membersKeepTheirPlacesThroughARestartAndAShrunkenPool() {
    apply(5);
    rig.pool("capacity: {cpu: 200m, memory: 1Gi}");
    rig.function("late", MODEST);
    rig.restart();
    rig.run(1);

    assertThat(rig.members()).containsExactly("f9", "f8", "f7", "f6", "f5");
    assertThat(rig.warnings()).containsExactly("OverRisk");
  }

  @Test
  void aLeavingMemberMakesRoomForTheOldestRefused() {
    apply(10);
    rig.functions.remove("f8");
    rig.run(1);

    assertThat(rig.members()).doesNotContain("f8").endsWith("f1");
  }

  @Test
  void aMemberCannotGrowPastTheRiskByAnEdit() {
    apply(5);
    rig.function("f9", "scaling: {maxReplicas: 19}");
    rig.run(1);

    assertThat(rig.status().members().get(0).claim().maxReplicas()).isEqualTo(12);
    assertThat(rig.status().refused().get(0).message())
        .contains("stays admitted with its earlier spec");
  }

  @Test
  void serviceTimesAreRefitted() {
    apply(5);
    double before = rig.status().overbooking().neededShare();

    rig.run(30, Map.of("shop/f9", serving(0.01)));
    assertThat(rig.status().overbooking().neededShare()).isLessThan(before);
    assertThat(rig.status().members().get(0).observedEnvelope().get(0).rate()).isEqualTo(11);

    rig.run(30, Map.of("shop/f9", serving(9), "shop/f8", serving(9)));
    assertThat(rig.warnings()).containsExactly("OverRisk");
  }

  @Test
  void idlePodsCountAndAnOverflowIsReported() {
    apply(3);
    rig.order("f9", 12);
    rig.order("f8", 12);
    rig.run(10);

    assertThat(rig.status().members().get(0).sparePods()).isEqualTo(12);
    assertThat(rig.warnings()).contains("OverflowAboveBound");
  }

  @Test
  void sumsTheSelectedNodesAndHonoursTheNamespaceSelector() {
    for (String zone : List.of("a", "b")) {
      rig.cluster.put(
          new KubernetesSerialization()
              .unmarshal(
                  """
              metadata: {name: %s, labels: {zone: %1$s}}
              status: {allocatable: {cpu: 2, memory: 1Ki}, conditions: [{type: Ready, status: "True"}]}
              """
                      .formatted(zone),
                  Node.class));
    }
    rig.pool("nodeSelector: {zone: a}, namespaceSelector: {matchLabels: {tier: gold}}");
    apply(1);

    assertThat(rig.status().capacity()).isEqualTo(new Amounts(2000, 1024));
    assertThat(rig.status().refused().get(0).reason()).isEqualTo("NamespaceNotAllowed");

    rig.cluster.put(
        new NamespaceBuilder()
            .withNewMetadata()
            .withName("shop")
            .addToLabels("tier", "gold")
            .endMetadata()
            .build());
    rig.run(10);
    assertThat(rig.members()).containsExactly("f9");
  }

  @Test
  void aMistypedCapacityIsNamedAndChangesNothingElse() {
    apply(2);
    rig.pool("capacity: {cpu: lots, memory: 1Gi}");
    rig.run(1);

    assertThat(rig.status().conditions().get(0).getMessage()).contains("cpu 'lots'");
    assertThat(rig.status().capacity().millicores()).isEqualTo(1000);
  }

  @Test
  void aTemplatesTextCannotSwellThePoolsStatus() {
    rig.function("bad", MODEST);
    rig.functions.get("bad").getSpec().template().putArray("k".repeat(60_000)).addNull();
    rig.run(1);

    assertThat(rig.status().refused().get(0).reason()).isEqualTo("InvalidTemplate");
    assertThat(rig.status().refused().get(0).message()).hasSizeLessThan(100);
  }

  @Test
  void anIdlePoolIsNotWritten() {
    apply(10);
    rig.cluster.writes.clear();
    rig.run(25);

    assertThat(rig.cluster.writes).isEmpty();
  }

  @Test
  void aMemberKeepsItsPlaceUntilAnotherPoolAdmitsIt() {
    rig.pool("capacity: {cpu: 1, memory: 1Gi}, overflowRisk: 0");
    apply(2);
    rig.function("f9", "other", MODEST);
    rig.run(1);
    assertThat(rig.members()).containsExactly("f9");

    rig.pool("other", "capacity: {cpu: 50m, memory: 1Gi}");
    rig.restart();
    rig.run(2);
    assertThat(rig.members()).containsExactly("f9");

    rig.pool("other", "capacity: {cpu: 1, memory: 1Gi}");
    rig.run(2);
    assertThat(rig.members()).containsExactly("f8");
  }

  @Test
  void refusalsPastTheFiftiethKeepTheirReason() {
    IntStream.range(0, 501).forEach(i -> rig.function("f" + i, "scaling: {maxReplicas: 21}"));
    rig.run(1);

    assertThat(rig.status().refused())
        .hasSize(500)
        .allMatch(refused -> refused.reason().equals("PoolFull"));
    assertThat(rig.status().refused().get(49).message()).contains("maxReplicas 20");
    assertThat(rig.status().refused().get(50).message()).contains("only for its oldest 50");
  }
}
