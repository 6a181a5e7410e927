package dev.sojourn.operator.scaling;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.autoscaler.Decision;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Shows each function's last decision as metrics. A figure that is not known reads NaN. */
final class ScalingMeters {
  /** Seconds. Decisions are meant to come each second. */
  private static final double LATE = 2;

  private final MeterRegistry registry;
  private final Counter decisions;
  private final Counter lateDecisions;
  private final Map<String, List<Meter>> byFunction = new ConcurrentHashMap<>();

  ScalingMeters(MeterRegistry registry) {
    this.registry = registry;
    this.decisions = registry.counter("sojourn.operator.decisions");
    this.lateDecisions = registry.counter("sojourn.operator.late.decisions");
  }

  /** Takes the seconds since the same function was last decided. */
  void decided(double interval) {
    decisions.increment();
    if (interval > LATE) {
      lateDecisions.increment();
    }
  }

  void add(String key, FunctionScaler scaler) {
    byFunction.put(
        key,
        List.of(
            gauge("desired.replicas", scaler, Decision::replicas),
            gauge("slo.attainable", scaler, decision -> decision.sloAttainable() ? 1 : 0),
            gauge("observed.latency.seconds", scaler, Decision::observedLatency),
            gauge(
                "predicted.latency.seconds",
                scaler,
                decision -> decision.prediction() == null ? null : decision.prediction().latency()),
            gauge(
                "slo.latency.seconds",
                scaler,
                decision -> scaler.function().getSpec().slo().latencySeconds()),
            gauge(
                "slo.quantile", scaler, decision -> scaler.function().getSpec().slo().quantile())));
  }

  void remove(String key) {
    requireNonNullElse(byFunction.remove(key), List.<Meter>of()).forEach(registry::remove);
  }

  private Meter gauge(
      String name, FunctionScaler scaler, Function<Decision, @Nullable Number> figure) {
    ObjectMeta function = scaler.function().getMetadata();
    return Gauge.builder(
            "sojourn.function." + name,
            () -> requireNonNullElse(figure.apply(scaler.decision()), Double.NaN))
        .tags("namespace", function.getNamespace(), "function", function.getName())
        .register(registry);
  }
}
