package dev.sojourn.extender.learning;

import static dev.sojourn.mlmodels.usage.Statistic.CPU_DEMAND;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_TIME;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.extender.placement.FunctionPod;
import dev.sojourn.mlmodels.usage.NodeLoad;
import dev.sojourn.mlmodels.usage.Row;
import dev.sojourn.mlmodels.usage.Usage;
import dev.sojourn.runtime.Json;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The function takes 10 ms of CPU and sleeps for 10 ms, and gets ten requests a second. */
class LearnerTest {
  private final Learner learner = new Learner();
  private double now;

  @Test
  void theProfileIsThatOfABusyPodWhateverTheLoadAndTheWaitForACore() {
    serve("1", 0.02, 2);

    assertThat(learner.profile("shop/cart").orElseThrow().get(CPU_TIME))
        .isCloseTo(0.5, within(1e-9));
  }

  @Test
  void aRowComparesAPodWithOneOfTheSameRevisionOnAQuietNode() {
    serve("1", 0.02, 2);
    serve("1", 0, 0);
    serve("2", 0.02, 2);
    assertThat(learner.snapshot().rows()).isEmpty();

    serve("1", 0.02, 2);

    Row row = learner.snapshot().rows().get(0);
    assertThat(row.workload()).isEqualTo("shop/cart");
    assertThat(row.speed()).isCloseTo(0.5, within(1e-9));
    assertThat(row.node().usage().get(CPU_DEMAND)).isCloseTo(2, within(1e-9));
  }

  @Test
  void aPodWithoutRequestsTeachesNothing() {
    FunctionPod pod = pod("1");
    IntStream.range(0, 30)
        .forEach(second -> learner.used(pod, cpu(0.01, 0), new NodeLoad(1, cpu(0, 0)), second));

    assertThat(learner.profile("shop/cart")).isEmpty();
  }

  @Test
  void oneFunctionKeepsOnlyItsNewestRows() {
    IntStream.range(0, 300).forEach(stint -> serve("1", 0, 0));
    serve("1", 0.02, 2);

    List<Row> rows = learner.snapshot().rows();
    assertThat(rows).hasSize(Learner.MAX_ROWS_OF_A_FUNCTION);
    assertThat(rows.get(rows.size() - 1).speed()).isCloseTo(0.5, within(1e-9));
  }

  @Test
  void versionOneIsResumed() throws IOException {
    String stored =
        """
        {"version": 1, "profiles": {"shop/cart": {"cpuTime": 0.5}},
         "rows": [{"workload": "shop/cart", "node": {"cores": 2, "usage": {"cpuTime": 0.9}},
                   "profile": {"cpuTime": 0.5}, "cpuLimit": 1, "speed": 0.7}]}
        """;

    learner.resume(Learned.unpack(Json.read(stored.getBytes(UTF_8), Learned.class).pack()));

    Usage profile = Usage.UNKNOWN.with(CPU_TIME, 0.5);
    assertThat(learner.profile("shop/cart")).contains(profile);
    assertThat(learner.snapshot().rows())
        .containsExactly(
            new Row(
                "shop/cart", new NodeLoad(2, Usage.UNKNOWN.with(CPU_TIME, 0.9)), profile, 1, 0.7));
  }

  @Test
  void resumingLateKeepsTheLimitAndWhatWasLearnedMeanwhile() {
    serve("1", 0, 0);
    Map<String, Usage> stored =
        IntStream.range(0, Learner.MAX_FUNCTIONS)
            .boxed()
            .collect(Collectors.toMap(index -> "old/" + index, index -> cpu(1, 0)));

    learner.resume(new Learned(Learned.VERSION, stored, List.of()));

    assertThat(learner.snapshot().profiles().size()).isEqualTo(Learner.MAX_FUNCTIONS);
    assertThat(learner.profile("shop/cart")).isPresent();
  }

  @Test
  void theMostThatIsKeptFitsAConfigMap() throws IOException {
    Random random = new Random(1);
    Supplier<Usage> noise = () -> Usage.of(statistic -> Math.exp(random.nextDouble(-10, 20)));
    Map<String, Usage> profiles =
        IntStream.range(0, Learner.MAX_FUNCTIONS)
            .boxed()
            .collect(Collectors.toMap(index -> "shop/" + random.nextLong(), index -> noise.get()));
    List<Row> rows =
        IntStream.range(0, Learner.MAX_ROWS)
            .mapToObj(
                index ->
                    new Row("a", new NodeLoad(1, noise.get()), noise.get(), 0, random.nextDouble()))
            .toList();

    assertThat(new Learned(Learned.VERSION, profiles, rows).pack().length).isLessThan(1 << 20);
  }

  /** Ten seconds in which each request waits this long for a core. */
  private void serve(String revision, double wait, double neighbours) {
    double busy = 10 * (0.02 + wait);
    NodeLoad node =
        new NodeLoad(
            1,
            cpu(Math.min(1, 0.1 + neighbours), 0).with(CPU_DEMAND, neighbours + 0.1 + 10 * wait));
    for (int sample = 0; sample < 5; sample++) {
      if (now == 0) {
        learner.used(pod(revision), Usage.UNKNOWN, node, now);
      }
      learner.served("shop", "pod", new Work(20, 2 * busy, 2 * busy));
      now += 2;
      learner.used(pod(revision), cpu(0.1, 10 * wait), node, now);
    }
  }

  private static Usage cpu(double used, double waited) {
    return Usage.UNKNOWN.with(CPU_TIME, used).with(CPU_DEMAND, used + waited);
  }

  private static FunctionPod pod(String revision) {
    return new FunctionPod("uid", "shop", "pod", "shop/cart", revision, "a", true, 0, 0, null);
  }
}
