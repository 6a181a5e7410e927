package dev.sojourn.extender.agent;

import dev.sojourn.extender.host.NodeSample;
import dev.sojourn.mlmodels.usage.Statistic;
import dev.sojourn.runtime.Environment;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Shows a node's statistics as metrics; only on request, as metrics need no token. */
final class StatisticGauges {
  private StatisticGauges() {}

  static void registerIfAsked(
      Environment environment, Supplier<@Nullable NodeSample> latest, MeterRegistry meters) {
    if (environment.optional("SOJOURN_EXPORT_STATISTICS").filter(Boolean::parseBoolean).isEmpty()) {
      return;
    }
    for (Statistic statistic : Statistic.values()) {
      Gauge.builder(
              "sojourn.agent.statistic",
              () ->
                  Optional.ofNullable(latest.get())
                      .map(sample -> sample.load(false).usage().get(statistic))
                      .orElse(Double.NaN))
          .tag("name", statistic.key())
          .register(meters);
    }
  }
}
