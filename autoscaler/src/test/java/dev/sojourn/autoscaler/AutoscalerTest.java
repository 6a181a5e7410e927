package dev.sojourn.autoscaler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.sojourn.autoscaler.ScalingMode.Metric;
import dev.sojourn.autoscaler.control.Autoscaler;
import dev.sojourn.reports.Arrivals;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Occupancy;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AutoscalerTest {
  private static final ScalingSettings SETTINGS =
      ScalingSettings.forSlo(0.5, 0.95).withConcurrency(1).withKeepWarm(10);

  static Stream<ScalingSettings> everyMode() {
    return Stream.of(
            new ScalingMode.Model(),
            new ScalingMode.Target(Metric.REQUEST_RATE, 5),
            new ScalingMode.PerRequest())
        .map(SETTINGS::withMode);
  }

  @ParameterizedTest
  @MethodSource("everyMode")
  void goesToZeroAfterTheKeepWarmTimeAndWakesForARequest(ScalingSettings settings) {
    Host host = new Host(settings);
    assertThat(host.run(0, 3).replicas()).isZero();
    host.run(20, 20);

    assertThat(host.run(0, 8).replicas()).isPositive();
    assertThat(host.run(0, 4).replicas()).isZero();
    host.arrive();
    assertThat(host.run(0, 1).replicas()).isEqualTo(1);
  }

  @ParameterizedTest
  @MethodSource("everyMode")
  void keepsWithinTheUsersBounds(ScalingSettings settings) {
    Host host = new Host(settings.withReplicas(2, 3));

    assertThat(host.run(0, 30).replicas()).isEqualTo(2);
    Decision overloaded = host.run(60, 15);
    assertThat(overloaded.replicas()).isEqualTo(3);
    assertThat(overloaded.reason()).endsWith("maxReplicas is 3.");
  }

  @ParameterizedTest
  @MethodSource("everyMode")
  void missingReportsAreNotZeroLoad(ScalingSettings settings) {
    Host host = new Host(settings);
    int pods = host.run(40, 30).replicas();

    host.loseReports(600);

    assertThat(pods).isGreaterThan(3);
    assertThat(host.decide().replicas()).isEqualTo(pods);
    assertThat(host.decide().reason()).contains("no gateway is reporting");
    assertThat(host.run(0, 2).replicas()).isPositive();
  }

  @ParameterizedTest
  @MethodSource("everyMode")
  void aSilentGatewayLetsTheCountRiseButNotFall(ScalingSettings settings) {
    Host host = new Host(settings);
    int pods = host.run(40, 30).replicas();

    for (int second = 0; second < 90; second++) {
      host.autoscaler.markIncomplete(host.now);
      assertThat(host.run(0, 1).replicas()).isGreaterThanOrEqualTo(pods);
    }
    host.autoscaler.markIncomplete(host.now);
    assertThat(host.run(400, 3).replicas()).isGreaterThan(pods);
  }

  @ParameterizedTest
  @MethodSource("everyMode")
  void aRestartInAQuietMomentRemovesNoPod(ScalingSettings settings) {
    ScalingSettings patient = settings.withKeepWarm(600);
    Host host = new Host(patient);
    int pods = host.run(40, 30).replicas();
    host.loseReports(2);

    host.autoscaler = new Autoscaler(patient, host.now);

    assertThat(pods).isGreaterThan(3);
    assertThat(host.run(0, 3).replicas()).isEqualTo(pods);
  }

  @Test
  void aNewTargetRemovesNoPodUntilTheLoadHasBeenMeasured() {
    ScalingSettings roomy = SETTINGS.withConcurrency(10);
    Host host = new Host(roomy.withMode(new ScalingMode.Target(Metric.REQUEST_RATE, 20)));
    host.run(90, 90);

    host.autoscaler.reconfigure(roomy.withMode(new ScalingMode.Target(Metric.REQUEST_RATE, 60)));

    assertThat(host.decide().reason()).endsWith("; 5 until the load has been measured.");
    assertThat(host.run(90, 9).replicas()).isEqualTo(5);
    assertThat(host.run(90, 1).replicas()).isEqualTo(2);
  }

  @Test
  void targetModeDividesTheMetricByTheTarget() {
    ScalingSettings roomy = SETTINGS.withConcurrency(10);
    Host byRate = new Host(roomy.withMode(new ScalingMode.Target(Metric.REQUEST_RATE, 20)));
    Host byConcurrency = new Host(roomy.withMode(new ScalingMode.Target(Metric.CONCURRENCY, 2)));

    assertThat(byRate.run(90, 90).replicas()).isEqualTo(5);
    assertThat(byConcurrency.run(70, 90).replicas()).isEqualTo(4);
  }

  @Test
  void targetModeDoesNotAverageASurgeAway() {
    Host host = new Host(SETTINGS.withMode(new ScalingMode.Target(Metric.REQUEST_RATE, 5)));
    host.run(8, 60);

    assertThat(host.run(100, 8).replicas()).isBetween(12, 22);
  }

  @Test
  void perRequestModeStartsAPodForEachRequestAndRemovesEachAfterItsOwnIdleTime() {
    Host host = new Host(SETTINGS.withMode(new ScalingMode.PerRequest()));
    host.arrive();
    host.arrive();
    host.arrive();
    assertThat(host.run(0, 1).replicas()).isEqualTo(3);
    host.run(0, 6);
    host.arrive();

    assertThat(host.run(0, 3).replicas()).isEqualTo(3);
    assertThat(host.run(0, 2).reason()).startsWith("1 pod: 0 busy, 0 starting, and 1 idle");
  }

  @Test
  void autoKeepWarmIgnoresTheGapsOfPodsThatAreNeverRemoved() {
    Host host =
        new Host(
            SETTINGS.withMode(new ScalingMode.PerRequest()).withReplicas(3, 10).withAutoKeepWarm());

    KeepWarm keepWarm = host.run(0.02, 8000).keepWarm();

    assertThat(keepWarm.seconds()).isLessThan(10);
    assertThat(keepWarm.predictedColdStarts()).isZero();
  }

  @Test
  void autoKeepWarmLearnsAfreshWhenAPodThatWasAlwaysKeptMayGo() {
    ScalingSettings auto = SETTINGS.withKeepWarm(600).withAutoKeepWarm();
    Host host = new Host(auto.withReplicas(1, 10));
    assertThat(host.run(0.05, 20_000).keepWarm().seconds()).isLessThan(10);

    host.autoscaler.reconfigure(auto.withReplicas(0, 10));

    assertThat(host.decide().keepWarm().seconds()).isEqualTo(600);
    // One gap in twenty is over a minute.
    assertThat(host.run(0.05, 6000).keepWarm().seconds()).isBetween(50.0, 150.0);
  }

  @Test
  void autoKeepWarmStartsFromItsOwnGuessAndNotFromTheTimeThatItReplaces() {
    Host host = new Host(SETTINGS);
    host.run(1, 5);

    host.autoscaler.reconfigure(SETTINGS.withKeepWarm(600).withAutoKeepWarm());

    assertThat(host.decide().keepWarm().seconds()).isEqualTo(600);
  }

  @Test
  void autoKeepWarmResumesFromTheStoredTimeThroughOtherChanges() {
    ScalingSettings auto = SETTINGS.withKeepWarm(600).withAutoKeepWarm();
    Autoscaler resumed = new Autoscaler(auto, new Profile(1, 0.2, 0.5, 2, 0.1, 3, 45), 0);

    resumed.reconfigure(auto.withReplicas(0, 7));

    assertThat(resumed.decide(0, 0, 0).keepWarm().seconds()).isEqualTo(45);
  }

  @Test
  void streamsTakeUpPods() {
    Host host = new Host(SETTINGS.withConcurrency(2).withReplicas(5, 10));
    host.run(1, 20);
    for (int stream = 0; stream < 8; stream++) {
      host.openStream();
    }
    host.autoscaler.reconfigure(SETTINGS.withConcurrency(2));

    assertThat(host.run(1, 30).replicas()).isEqualTo(5);
  }

  @Test
  void aStartingPodOutlivesTheCallerWhoGaveUpOnIt() {
    Autoscaler autoscaler = new Autoscaler(SETTINGS, 0);
    LoadReport idle = LoadReport.idle(1);
    autoscaler.observe(
        new LoadReport(
            1,
            new Arrivals(1, 1, List.of(1)),
            new Occupancy(0, 1, 0, 1, 0, 1),
            idle.outcomes(),
            idle.service(),
            idle.batches(),
            List.of()),
        1);
    int second = 1;
    int ordered = autoscaler.decide(second, 0, 0).replicas();
    while (ordered > 0) {
      autoscaler.observe(idle, ++second);
      ordered = autoscaler.decide(second, ordered, second > 90 ? 1 : 0).replicas();
    }

    // A start of 90 s, and then the keep-warm time of 10 s.
    assertThat(second).isEqualTo(101);
  }

  @Test
  void badSettingsAreRefusedByName() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ScalingSettings.forSlo(0.5, 95))
        .withMessage("the SLO's quantile must be between 0 and 1, not 95.0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SETTINGS.withReplicas(3, 2))
        .withMessageContaining("minReplicas");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new ScalingMode.Target(Metric.CONCURRENCY, Double.NaN))
        .withMessageContaining("the target");
  }
}
