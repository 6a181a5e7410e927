package dev.sojourn.cli.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sojourn.cli.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateCommandTest {
  @TempDir private Path folder;
  private Path manifest;

  @BeforeEach
  void writeManifest() throws IOException {
    manifest =
        Files.writeString(
            folder.resolve("function.yaml"),
            """
            apiVersion: sojourn.dev/v1alpha1
            kind: FunctionService
            metadata: {name: web}
            spec:
              slo: {latency: 500ms, percentile: 95}
              scaling: {concurrency: 4}
              template: {spec: {containers: [{name: app, image: web, ports: [{containerPort: 80}]}]}}
            """);
  }

  @Test
  void schedulesGoByTheStartOfTheRunAndAFaultyOneIsRefused() throws IOException {
    String schedule =
        "{cron: 45 8 * * 1-5, timeZone: Europe/Berlin, duration: 2h, minReplicas: 10}";
    String scheduled =
        Files.readString(manifest).replace("concurrency: 4", "schedules: [" + schedule + "]");
    Files.writeString(manifest, scheduled);
    String flags = "--rate 1 --duration 2m -o json --start ";

    assertThat(simulate(flags + "2026-07-03T07:00:00Z").json().at("/0/meanReplicas").asDouble())
        .isBetween(9.8, 10.0);
    assertThat(simulate(flags + "2026-07-04T07:00:00Z").json().at("/0/meanReplicas").asDouble())
        .isLessThan(3);

    Files.writeString(manifest, scheduled.replace("Berlin", "Bonn"));
    assertThat(simulate("--rate 1").err()).contains("schedules[0].timeZone: 'Europe/Bonn' is not");
  }

  @Test
  void allPoliciesGetTheSameRequestsAndTheirDefaultTargets() {
    JsonNode results = simulate("--rate 10 --duration 2m --policy all -o json").json();

    assertThat(results.findValuesAsText("policy"))
        .containsExactly("sojourn", "knative", "knative-rps", "hpa", "fixed");
    assertThat(results.findValuesAsText("target")).startsWith("null", "2.8", "140.0", "0.8");
    assertThat(results.findValuesAsText("hold"))
        .containsExactly("null", "0.0", "0.0", "300.0", "null");
    assertThat(results.at("/4/meanReplicas").asDouble()).isCloseTo(2, within(1e-9));
    assertThat(results.findValuesAsText("requests"))
        .containsOnly(results.at("/0/requests").asText());
    assertThat(results.at("/0/requests").asInt()).isBetween(1100, 1300);
  }

  @Test
  void tuningFindsATargetThatHoldsTheSloWhereTheDefaultDoesNot() {
    String flags = "--rate 25 --duration 10m --policy knative-rps -o json";

    assertThat(simulate(flags).json().at("/0/sloMet").asBoolean()).isFalse();
    JsonNode tuned = simulate(flags + " --tune").json().get(0);
    assertThat(tuned.get("tuned").asBoolean()).isTrue();
    assertThat(tuned.get("meanReplicas").asDouble()).isBetween(3.0, 4.1);
  }

  @Test
  void onBurstsTuningRaisesTheMinimumAndShowsIt() throws IOException {
    Path trace =
        Files.writeString(
            folder.resolve("t.csv"), "seconds,rps\n0,1\n100,1\n200,60\n220,1\n400,1\n");
    String flags = "--trace " + trace + " --pod-start 30s --policy hpa,fixed --tune";

    JsonNode results = simulate(flags + " -o json").json();

    assertThat(results.findValuesAsText("sloHeld")).containsOnly("true");
    assertThat(results.at("/0/minReplicas").asInt()).isGreaterThan(4);
    assertThat(results.at("/1/minReplicas").asInt()).isEqualTo(results.at("/1/target").asInt());
    assertThat(simulate(flags).out()).contains("Min", "Hold", "Limit", "p99", "Failed");
  }

  @Test
  void aFixedCountShowsTheLimitThatWasTunedWithIt() {
    assertThat(simulate("--rate 10 --duration 2m --policy fixed").out()).contains("Limit");
  }

  @Test
  void anOverloadAtTheMaximumIsNotCalledAnSloOutOfReach() throws IOException {
    Files.writeString(
        manifest, Files.readString(manifest).replace("concurrency: 4", "maxReplicas: 2"));

    assertThat(simulate("--rate 60 --duration 3m -o json").json().at("/0/remark").asText())
        .contains("maxReplicas is too low");
  }

  @Test
  void anSloThatNoSettingMeetsIsSaidSo() {
    JsonNode result =
        simulate("--rate 2 --duration 1m --service-time 2s --policy hpa --tune -o json").json();

    assertThat(result.at("/0/tuned").asBoolean()).isFalse();
    assertThat(result.at("/0/remark").asText()).contains("no setting meets the SLO");
  }

  @Test
  void aHoldAndAStopTimeAreBothPaidFor() {
    String flags = "--rate 1 --duration 200s --initial-pods 11 --policy hpa -o json --hold 60s";

    assertThat(simulate(flags).json().at("/0/podSeconds").asDouble())
        .isCloseTo(200 + 10 * 60, within(1.0));
    assertThat(simulate(flags + " --pod-stop 5s").json().at("/0/podSeconds").asDouble())
        .isCloseTo(200 + 10 * 65, within(1.0));
  }

  @Test
  void aSweepOfAFlagKeepsTheOtherFlagsAndCostFollowsThePrices() {
    JsonNode results =
        simulate(
                "--periodic --duration 6m --service-time 10ms --policy knative-rps --target 100"
                    + " --sweep rate=1,2 --price-per-pod-hour 10 --price-per-request 0.01 -o json")
            .json();

    assertThat(results.findValuesAsText("requests")).containsExactly("360", "720");
    assertThat(results.at("/1/sweep/value").asText()).isEqualTo("2");
    assertThat(results.at("/1/cost").asDouble()).isCloseTo(1 + 7.2, within(1e-6));
  }

  @Test
  void aSweepOfAFieldChangesTheSpec() {
    JsonNode results =
        simulate(
                "--rate 0.01 --periodic --duration 1000s --initial-pods 0 --cold-time 1s"
                    + " --policy lambda --sweep spec.scaling.keepWarm=9s,2m -o json")
            .json();

    assertThat(results.findValuesAsText("coldStartProbability")).containsExactly("1.0", "0.1");
    assertThat(results.at("/0/meanReplicas").asDouble()).isCloseTo(0.1, within(1e-6));
  }

  @Test
  void aTransientRunStartsFromTheGivenPodsAndHasConfidenceIntervals() {
    JsonNode result =
        simulate(
                "--rate 5 --duration 3m --initial-pods 9 --policy knative --replications 4 --timeline -o json")
            .json()
            .get(0);

    assertThat(result.at("/timeline/0/ready").asDouble()).isEqualTo(9);
    assertThat(result.at("/timeline/179/ready").asDouble()).isLessThan(9);
    assertThat(result.at("/confidence95/missRatio").asDouble()).isPositive();
  }

  @Test
  void aTraceIsFittedAndReported() throws IOException {
    Path trace = Files.writeString(folder.resolve("t.csv"), "seconds,rps\n0,1\n3600,2\n");
    Path report = folder.resolve("r.html");

    Invocation run =
        simulate(
            "--trace "
                + trace
                + " --peak 20 --duration 2m --policy hpa,sojourn --report "
                + report);

    assertThat(run.out()).contains("for 2m at 15 requests/s", "hpa", "sojourn");
    assertThat(run.err()).contains("Assuming --service-time");
    assertThat(Files.readString(report))
        .contains("<svg", "Pods ordered", "SLO misses", "Assuming --service-time");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--duration 1m| either --rate or --trace",
        "--rate -1| --rate must be more than 0",
        "--rate 1 --peak 5| go with --trace",
        "--rate 1 --policy keda| 'keda' is not one of",
        "--rate 1 --replications 0| --replications",
        "--rate 1 --target 2| --target needs exactly one",
        "--rate 1 --policy fixed --target 2.5| whole number of pods",
        "--rate 1 --policy fixed --target 5000| whole number of pods",
        "--rate 1 --policy fixed --hold 1m| --hold needs",
        "--rate 1 --policy hpa --hold 1m --tune| --hold needs",
        "--rate 1 --pod-stop soon| --pod-stop",
        "--rate 1 --initial-pods 500| initial pods",
        "--rate 1 --warm-up 2h| warm-up",
        "--rate 1e9| at most 2000000000 requests",
        "--rate 1 --sweep colour=red| cannot sweep 'colour'",
        "--sweep rate=1,fast| 'fast' is not a number",
        "--rate 1 --sweep spec.scaling.maxReplicas=0| maxReplicas"
      })
  void badInputIsRefusedInOneLine(String flags, String cause) {
    assertThat(simulate(flags).refusal()).contains(cause);
  }

  private Invocation simulate(String flags) {
    return Invocation.of(
        Stream.concat(Stream.of("simulate", manifest.toString()), Stream.of(flags.split(" ", -1)))
            .toArray(String[]::new));
  }
}
