package dev.sojourn.extender.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.extender.host.NodeSample;
import dev.sojourn.mlmodels.usage.Statistic;
import dev.sojourn.mlmodels.usage.Usage;
import dev.sojourn.runtime.Environment;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StatisticGaugesTest {
  private static MeterRegistry meters(Map<String, String> variables) {
    Usage own = Usage.UNKNOWN.with(Statistic.CPU_TIME, 0.25);
    var sample = new NodeSample("node", "kernel", 2, own, Usage.UNKNOWN, Map.of());
    var meters = new SimpleMeterRegistry();
    StatisticGauges.registerIfAsked(new Environment(variables), () -> sample, meters);
    return meters;
  }

  @Test
  void showsNoStatisticUnlessAsked() {
    assertThat(meters(Map.of()).getMeters()).isEmpty();
  }

  @Test
  void showsTheLatestSampleWhenAsked() {
    MeterRegistry meters = meters(Map.of("SOJOURN_EXPORT_STATISTICS", "true"));

    assertThat(meters.get("sojourn.agent.statistic").tag("name", "cpuTime").gauge().value())
        .isEqualTo(0.25);
  }
}
