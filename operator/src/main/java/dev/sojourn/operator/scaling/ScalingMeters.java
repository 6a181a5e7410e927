package dev.sojourn.operator.scaling;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.autoscaler.Compliance;
import dev.sojourn.autoscaler.Decision;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceSpec;
import dev.sojourn.crds.RequestClass;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.HashMap;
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
  private final Map<String, ClassGauges> classGauges = new ConcurrentHashMap<>();

  private record ClassGauges(Map<String, Double> quantiles, List<Meter> gauges) {
    static final ClassGauges NONE = new ClassGauges(Map.of(), List.of());
  }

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
            complianceGauge("slo.met", scaler, compliance -> compliance.met() ? 1 : 0),
            complianceGauge("miss.ratio", scaler, Compliance::missRatio),
            complianceGauge("error.ratio", scaler, Compliance::errorRatio),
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

  /** Follows the request classes of a function's spec, which may have changed. */
  void describeClasses(String key, FunctionService function) {
    FunctionServiceSpec spec = function.getSpec();
    Map<String, Double> quantiles = new HashMap<>();
    for (RequestClass given : spec.requestClasses()) {
      quantiles.put(given.name(), spec.sloOf(given.name()).quantile());
      quantiles.put(RequestClass.DEFAULT, spec.slo().quantile());
    }
    if (quantiles.equals(classGauges.getOrDefault(key, ClassGauges.NONE).quantiles())) {
      return;
    }
    removeClasses(key);
    List<Meter> gauges = new ArrayList<>();
    quantiles.forEach(
        (name, quantile) ->
            gauges.add(
                Gauge.builder("sojourn.function.class.slo.quantile", () -> quantile)
                    .tags(tags(function).and("class", name))
                    .register(registry)));
    classGauges.put(key, new ClassGauges(quantiles, gauges));
  }

  private void removeClasses(String key) {
    requireNonNullElse(classGauges.remove(key), ClassGauges.NONE)
        .gauges()
        .forEach(registry::remove);
  }

  void remove(String key) {
    removeClasses(key);
    requireNonNullElse(byFunction.remove(key), List.<Meter>of()).forEach(registry::remove);
  }

  private Meter complianceGauge(
      String name, FunctionScaler scaler, Function<Compliance, Number> figure) {
    return gauge(
        name,
        scaler,
        decision ->
            decision.compliance().requests() == 0 ? null : figure.apply(decision.compliance()));
  }

  private static Tags tags(FunctionService function) {
    ObjectMeta metadata = function.getMetadata();
    return Tags.of("namespace", metadata.getNamespace(), "function", metadata.getName());
  }

  private Meter gauge(
      String name, FunctionScaler scaler, Function<Decision, @Nullable Number> figure) {
    return Gauge.builder(
            "sojourn.function." + name,
            () -> requireNonNullElse(figure.apply(scaler.decision()), Double.NaN))
        .tags(tags(scaler.function()))
        .register(registry);
  }
}
