package dev.sojourn.cli.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sojourn.cli.Invocation;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlanCommandTest {
  private static final String CURVES = " --metric-curve 0.75,0.5 --latency-curve 1.2,0.08,0.07";

  @TempDir Path folder;

  /** Files are passed apart from the line, as their paths may hold spaces. */
  private static Invocation plan(String line, Path... files) {
    return Invocation.of(
        Stream.concat(Stream.of(("plan " + line).split(" ")), Stream.of(files).map(Path::toString))
            .toArray(String[]::new));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          replicas --rate 20 --target 3 --metric rps --noise 0 --latency-curve 1,0.1,0 | meanReplicas | 10
          replicas --rate 20 --target 3 --metric rps --noise 0 --latency-curve 1,0.1,0 | meanLatency | 1.2
          replicas --rate 20 --target 3 --metric rps --noise 0 --latency-curve 1,0.1,0 | meanConcurrency | 2.4
          replicas --rate 3.2 --target 0.9 --utilization 1 --noise 0 --service-time exp:1s | meanLatency | 1.7455
          warm-pool --rate 0.9 --warm 1.991s --cold 2.244s --keep-warm 10m | meanInstances | 7.658
          warm-pool --rate 0.9 --warm 2s --cold 3s --max-cold-starts 1% | coldStartProbability | 0.01
          warm-pool --rate 2 --warm 1s --cold 3s --max-replicas 2 | rejectionProbability | 0.4
          warm-pool --rate 2 --warm 1s --cold 3s --after 0s --initial 2 | coldStartProbability | 0.4
          cpu --rate 30 --cpu-time 10ms --limit 500m --slot 1ms | p99 | 0.068
          cpu --rate 0.4 --cpu-time 1s --period 4s --slot 50ms --slo 3s@90 | limitMillicores | 700
          cpu --rate 50 --cpu-time 10ms --limit 1 | mean | 0.015
          overbooking --bucket 2:200 --bucket 20:50 --service-time exp:500ms --timeout 3s | slots | 58
          overbooking --bucket 10:40 --service-time 100ms:0.9,1s:0.09,5s:0.01 | slotsWithoutOverbooking | 210
          overbooking --bucket 2:5 --service-time 100ms:0.9,1s:0.09,5s:0.01 --slots 200 | maxTenants | 56
          bid --theta 0.62,2.27 --bids beta:2,1 --slowdown 1.5 | bid | 0.644293
          bid --theta 0.64,2.44 --bids beta:1,2 --bid 0.1 | slowdown | 2.624451
          spillover --slots 50 --load 0.8 --penalty 0.5 --peers 20 | equilibria/2/busy | 0.91011
          """)
  void computes(String line, String key, double expected) {
    assertThat(plan(line + " -o json").json().at("/" + key).asDouble())
        .isCloseTo(expected, withinPercentage(0.05));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          replicas --rate 0 --service-time 1s | '0' must be above 0
          replicas --rate 5 --target 1 | describe the function in one way
          replicas --rate 5 --latency-curve 1,2 | must be written a0,a1,a2
          replicas --rate 5 --service-time 1s --slo 500ms@95 | 100% of requests take over 500ms
          replicas --rate 5 --service-time 1s --slo 5s@95 --max-replicas 4 | the load is still too high
          warm-pool --rate 1 --warm 1s --cold 2s --max-cold-starts 0 | no keep-warm time meets
          warm-pool --rate 1 --warm 1s --cold 2s --max-cold-starts 5 | not a share
          cpu --rate 0.6 --cpu-time 1s --limit 600m --period 2s | unstable
          cpu --rate 1 --cpu-time 10ms --slo 5ms@90 | with a whole core p90 is 10ms
          cpu --rate 1 --cpu-time 10ms --limit 500 | not a CPU limit
          cpu --rate 1 --cpu-time 10ms --limit 1 --slot 3ms | whole number of slots
          overbooking --bucket 5 --service-time 1s | BURST:RATE
          bid --theta 0.62,2.26 --slowdown 0.9 | unattainable
          spillover --slots 5 --load 0.8 --penalty 0.5 --reserve 6 | the reserve must be from 0 to 5
          """)
  void refusesWithTheCause(String line, String cause) {
    assertThat(plan(line).refusal()).contains(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "replicas --rate 20" + CURVES,
        "warm-pool --rate 1 --warm 1s --cold 2s --after 1m",
        "cpu --rate 10 --cpu-time 20ms --slo 200ms@99",
        "cpu --rate 99.5 --cpu-time 10ms --limit 1",
        "overbooking --bucket 5:100 --service-time exp:1s",
        "bid --theta 0.6,2",
        "spillover --slots 10 --load 0.7 --penalty 0.5"
      })
  void writesAReportWithPlots(String line) {
    Path report = folder.resolve("report.html");

    assertThat(plan(line + " --report", report).exitCode()).isZero();
    assertThat(report).content().contains("<svg", "<table>").doesNotContain("NaN");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          replicas --rate 20 --service-time exp:100ms --slo 1s@95 --max-replicas 20 | >error budget<
          warm-pool --rate 1 --warm 1s --cold 2s --max-cold-starts 1% | >goal<
          overbooking --bucket 2:5 --service-time 1s --slots 200 | >By tenants, in 200 slots<
          """)
  void aReportPlotsWhatWasAskedFor(String line, String label) {
    Path report = folder.resolve("report.svg");

    assertThat(plan(line + " --report", report).exitCode()).isZero();
    assertThat(report).content().contains(label);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --rate 0.9 --warm 2s --cold 2.2s --keep-warm 3s | Cold starts overlap
          --rate 1 --warm 1s --cold 2s --initial 50 --after 5m | The pool starts above
          --rate 0.01 --warm 1s --cold 15s --max-replicas 1 --keep-warm 10s | Starting instances fill
          --rate 0.01 --warm 1s --cold 15s --max-replicas 2 --keep-warm 10s | Starting instances fill
          --rate 0.01 --warm 10s --cold 11s --keep-warm 1s | The keep-warm time is below
          """)
  void warnsWhereTheWarmPoolModelDoesNotHold(String flags, String warning) {
    assertThat(plan("warm-pool " + flags).err()).contains(warning).hasLineCount(1);
  }

  @ParameterizedTest
  @CsvSource({
    "--rate 0.9 --warm 2s --cold 2.2s --keep-warm 30s",
    "--rate 2 --warm 1s --cold 3s --max-replicas 2",
    "--rate 1 --warm 1s --cold 2s --initial 3 --after 5m",
    "--rate 0.01 --warm 1s --cold 15s --keep-warm 10s"
  })
  void doesNotWarnWhereTheWarmPoolModelHolds(String flags) {
    assertThat(plan("warm-pool " + flags).err()).isEmpty();
  }

  @Test
  void theChosenTargetMeetsTheSloAndAHigherOneDoesNot() {
    String line = "replicas --rate 100 --service-time lognormal:100ms,0.5 --slo 300ms@95 -o json";
    JsonNode chosen = plan(line).json();

    JsonNode higher = plan(line + " --target " + 1.01 * chosen.get("target").asDouble()).json();

    assertThat(chosen.get("missRatio").asDouble()).isLessThanOrEqualTo(0.05);
    assertThat(chosen.get("meanReplicas").asDouble()).isCloseTo(11, within(0.5));
    assertThat(higher.get("meanLatency").isNull() || higher.get("missRatio").asDouble() > 0.05)
        .isTrue();
  }

  @Test
  void aSpreadsheetsProfileGivesThePlanOfItsCurves() throws IOException {
    Path profile =
        Files.writeString(
            folder.resolve("profile.csv"),
            "Rate per pod;Concurrency;Latency (ms)\r\n1;1,25;1350\r\n2;3,5;1640\r\n4;11;2640\r\n",
            StandardCharsets.UTF_16);
    String line = "replicas --rate 20 --target 2 -o json";

    JsonNode fitted = plan(line + " --profile", profile).json();

    JsonNode given = plan(line + CURVES).json();
    assertThat(fitted.get("meanReplicas").asDouble())
        .isCloseTo(given.get("meanReplicas").asDouble(), within(1e-6));
    assertThat(fitted.get("meanLatency").asDouble())
        .isCloseTo(given.get("meanLatency").asDouble(), within(1e-6));
  }

  @Test
  void workloadsInOneProfileAreNotMixed() throws IOException {
    Path profile =
        Files.writeString(
            folder.resolve("two.csv"),
            "workload,rate,concurrency,latency\na,1,1,1\nb,2,,1\nb,3,,1\nb,4,,1\nb,5,,\n");

    assertThat(plan("replicas --rate 5 --profile", profile).refusal())
        .contains("a, b; name one with --workload");
    assertThat(
            plan("replicas --rate 5 --target 2 --workload b -o json --profile", profile)
                .json()
                .get("meanLatency")
                .asDouble())
        .isCloseTo(1, within(1e-9));
  }

  @Test
  void learnsTheSlowdownFromAHistory() throws IOException {
    var rows = new StringBuilder("bid,response_time,service_time\n");
    for (int job = 0; job < 3000; job++) {
      double bid = job * 0.618034 % 1;
      rows.append(bid)
          .append(',')
          .append(2 / Math.pow(1 - 0.6 * Math.pow(1 - bid, 2), 2))
          .append(",2\n");
    }
    Path history = Files.writeString(folder.resolve("jobs.csv"), rows);

    assertThat(plan("bid --bid 0.2 -o json --history", history).json().get("slowdown").asDouble())
        .isCloseTo(2.635, withinPercentage(2));
  }

  @Test
  void aQuietTraceNeedsFewerSlotsThanItsBucketAllows() throws IOException {
    Path trace =
        Files.writeString(folder.resolve("trace.csv"), "seconds,rps\n0,10\n60,10\n120,10\n");

    assertThat(
            plan("overbooking --bucket 50:100 --service-time 1s -o json --trace", trace)
                .json()
                .get("slots")
                .asInt())
        .isEqualTo(12);
  }
}
