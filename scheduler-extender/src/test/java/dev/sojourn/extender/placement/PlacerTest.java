package dev.sojourn.extender.placement;

import static dev.sojourn.mlmodels.usage.Statistic.CPU_DEMAND;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_TIME;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.Names;
import dev.sojourn.extender.host.NodeSample;
import dev.sojourn.mlmodels.model.ModelFile;
import dev.sojourn.mlmodels.usage.Usage;
import io.fabric8.kubernetes.api.model.PodBuilder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlacerTest {
  private static final List<String> PAIR = List.of("a", "b");

  private final Map<String, Usage> learned = new HashMap<>();
  private final Placer placer =
      new Placer(ModelFile.shipped(), function -> Optional.ofNullable(learned.get(function)));

  @Test
  void scoresSpanTheWholeRangeAndUnknownNodesAreNeutral() {
    observe("stale", 0, 0);
    observe("idle", 0.1, 20);
    observe("busy", 2, 20);

    assertThat(scores(pod("1", 0.5), List.of("idle", "busy", "stale", "new"), 21))
        .containsExactly(10, 0, 5, 5);
    assertThat(placer.staleNodes(21)).containsExactly("stale");
  }

  @Test
  void aLoneFreshNodeBeatsAStaleOneOnlyIfItIsQuiet() {
    observe("a", 0, 0);
    assertThat(scores(pod("1", 1), PAIR, 0).get(0)).isGreaterThan(5);
    observe("a", 3, 0);
    assertThat(scores(pod("1", 1), PAIR, 0).get(0)).isLessThan(5);
  }

  @Property(seed = "1", tries = 300)
  void aFullNodeNeverBeatsAQuietOne(
      @ForAll @DoubleRange(max = 2) double request,
      @ForAll @DoubleRange(max = 0.3) double quiet,
      @ForAll @DoubleRange(min = 1, max = 20) double full,
      @ForAll @IntRange(min = 1, max = 96) int cores) {
    placer.observe(sample("a", cores, quiet, Map.of()), 0);
    placer.observe(sample("b", cores, full, Map.of()), 0);

    assertThat(scores(pod("1", request), PAIR, 0)).containsExactly(10, 0);
  }

  @ParameterizedTest
  @CsvSource({"0, true", "0.01, true", "0.2, true", "1, true", "0.2, false"})
  void aBurstSpreadsAlthoughStatisticsAreFrozen(double request, boolean watchKeepsUp) {
    List<String> nodes = List.of("a", "b", "c", "d", "e");
    nodes.forEach(node -> observe(node, node.equals("a") ? 0.18 : 0.2, 0));
    List<String> chosen = new ArrayList<>();

    for (int index = 0; index < 30; index++) {
      FunctionPod pod = pod("pod" + index, request);
      List<Integer> scores = scores(pod, nodes, 1);
      chosen.add(
          nodes.stream()
              .max(Comparator.comparing(node -> scores.get(nodes.indexOf(node))))
              .orElseThrow());
      if (watchKeepsUp) {
        placer.bound(on(pod, chosen.get(index), false), 1);
      }
    }

    assertThat(chosen.stream().collect(groupingBy(node -> node, counting())).values())
        .hasSize(5)
        .allSatisfy(pods -> assertThat(pods).isBetween(5L, 7L));
  }

  @Test
  void aPodCountsWhereItWasBoundUntilASampleHasSeenItReady() {
    observe("a", 0.1, 0);
    observe("b", 0.3, 0);
    FunctionPod first = pod("first", 1);
    placer.bound(on(first, "a", false), 0);
    assertThat(scores(pod("next", 1), PAIR, 1)).containsExactly(0, 10);

    placer.bound(on(first, "a", true), 2);
    observe("a", 0.1, 3);
    assertThat(scores(pod("next", 1), PAIR, 3)).containsExactly(0, 10);

    observe("a", 0.1, 6);
    assertThat(scores(pod("next", 1), PAIR, 6)).containsExactly(10, 0);
  }

  @Test
  void whatAStartingPodAlreadyUsesIsNotCountedTwice() {
    placer.bound(on(pod("first", 0.5), "a", false), 0);
    placer.observe(sample("a", 1, 0.5, Map.of("first", load(0.5))), 1);
    observe("b", 0.7, 1);

    assertThat(scores(pod("next", 1), PAIR, 1)).containsExactly(10, 0);
  }

  @Test
  void nodesOnOneKernelDoNotClaimTheMachinesLoad() {
    placer.observe(new NodeSample("a", "boot", 1, Usage.UNKNOWN, load(0.5), Map.of()), 0);
    assertThat(
            placer
                .observe(new NodeSample("a", "boot", 1, Usage.UNKNOWN, load(0.5), Map.of()), 0)
                .usage())
        .isEqualTo(load(0.5));

    assertThat(
            placer
                .observe(new NodeSample("b", "boot", 1, Usage.UNKNOWN, load(0.5), Map.of()), 0)
                .usage())
        .isEqualTo(Usage.UNKNOWN);
  }

  @Test
  void theReasonNamesTheNodeThatReallyWon() {
    observe("a", 0, 0);
    observe("b", 1, 0);
    FunctionPod pod = pod("1", 1);

    assertThat(reason(pod, "a"))
        .matches(
            "a scored best of 2 nodes\\. From its CPU request, .* \\d+% on a \\(CPU 0%\\), against \\d+% on b \\(CPU 100%\\)\\.");
    assertThat(reason(pod, "b")).startsWith("b won on the scheduler's other rules.");
  }

  @Test
  void aMeasuredProfileComesBeforeALearnedOneAndThatBeforeRequests() {
    observe("a", 0, 0);
    learned.put("shop/cart", load(0.3));

    assertThat(reason(annotated("{\"version\":1,\"usage\":{\"cpuTime\":0.4}}"), "a"))
        .contains("From its measured profile,");
    assertThat(reason(pod("1", 1), "a")).contains("From its learned profile,");
    assertThat(reason(annotated("{\"version\":1,\"usage\":{\"cpuTime\":-1}}"), "a"))
        .contains("From its learned profile (its profile annotation is unreadable)");
  }

  @Test
  void aHugeAnnotationIsNotKept() {
    String padded = "{\"version\":1,\"usage\":{\"cpuTime\":0.4}}" + " ".repeat(1024);
    FunctionPod pod =
        FunctionPod.of(
            new PodBuilder()
                .withNewMetadata()
                .withUid("1")
                .addToAnnotations(Names.RESOURCE_PROFILE_ANNOTATION, padded)
                .endMetadata()
                .withNewSpec()
                .endSpec()
                .build());
    observe("a", 0, 0);

    assertThat(pod.annotated()).isEmpty();
    assertThat(reason(pod, "a")).contains("unreadable");
  }

  @Test
  void aPodCountsAsOneFullNodeAtMost() {
    observe("a", 0, 0);
    observe("b", 3, 0);
    placer.bound(on(pod("greedy", 1e6), "a", false), 0);

    assertThat(scores(pod("next", 1), PAIR, 1)).containsExactly(10, 0);
  }

  private String reason(FunctionPod pod, String node) {
    placer.rank(pod, PAIR, 0);
    return placer.bound(on(pod, node, false), 0).orElseThrow();
  }

  private List<Integer> scores(FunctionPod pod, List<String> nodes, double now) {
    return IntStream.range(0, nodes.size()).mapToObj(placer.rank(pod, nodes, now)::score).toList();
  }

  private void observe(String node, double demand, double now) {
    placer.observe(sample(node, 1, demand, Map.of()), now);
  }

  private static NodeSample sample(String node, int cores, double demand, Map<String, Usage> pods) {
    return new NodeSample(node, node, cores, load(demand), Usage.UNKNOWN, pods);
  }

  private static Usage load(double demand) {
    return Usage.UNKNOWN.with(CPU_TIME, Math.min(1, demand)).with(CPU_DEMAND, demand);
  }

  private static FunctionPod pod(String uid, double request) {
    return new FunctionPod(uid, "shop", uid, "shop/cart", "", "", false, request, 0, null);
  }

  private static FunctionPod annotated(String profile) {
    return new FunctionPod("1", "shop", "1", "shop/cart", "", "", false, 1, 0, profile);
  }

  private static FunctionPod on(FunctionPod pod, String node, boolean ready) {
    return new FunctionPod(
        pod.uid(), "shop", pod.name(), pod.function(), "", node, ready, pod.cpuRequest(), 0, null);
  }
}
