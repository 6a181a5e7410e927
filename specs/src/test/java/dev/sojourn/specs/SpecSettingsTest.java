package dev.sojourn.specs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.autoscaler.ClassObjective;
import dev.sojourn.autoscaler.RolloutSettings;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.crds.FunctionServiceSpec;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpecSettingsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      null                                | GUARDED   | 5  | true
      {strategy: Manual}                  | MANUAL    | 10 | true
      {strategy: Manual, percent: 0}      | MANUAL    | 0  | true
      {strategy: Immediate, surge: false} | IMMEDIATE | 5  | false
      """)
  void fillsInWhatARolloutLeavesUnset(
      String rollout, RolloutSettings.Strategy strategy, int percent, boolean surge) {
    var spec =
        new KubernetesSerialization()
            .unmarshal("slo: {latency: 1s}\nrollout: " + rollout, FunctionServiceSpec.class);

    assertThat(SpecSettings.of(spec).rollout())
        .isEqualTo(new RolloutSettings(strategy, percent, surge));
  }

  @Test
  void passesOnTheTimeoutAndTheObjectiveOfEachClass() {
    String spec =
        """
        slo: {latency: 300ms, percentile: 90}
        timeout: 2m
        requestClasses:
          - {name: report, pathPrefix: /report, slo: {latency: 2s}}
          - {name: login, pathPrefix: /login, slo: {latency: 100ms, percentile: 50}}
        """;

    ScalingSettings settings =
        SpecSettings.of(new KubernetesSerialization().unmarshal(spec, FunctionServiceSpec.class));

    assertThat(settings.timeout()).isEqualTo(120);
    assertThat(settings.objectives())
        .containsExactly(
            new ClassObjective("report", 2, 0.9),
            new ClassObjective("login", 0.1, 0.5),
            new ClassObjective("default", 0.3, 0.9));
  }
}
