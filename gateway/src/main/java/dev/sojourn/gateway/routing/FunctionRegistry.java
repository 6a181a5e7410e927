package dev.sojourn.gateway.routing;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Makes meters that carry one function's name, and removes them together. */
final class FunctionRegistry {
  private static final String PREFIX = "sojourn.gateway.";
  private static final Duration[] BUCKETS =
      IntStream.of(5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000, 30_000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  private final Tags tags;
  private final List<Meter> made = new ArrayList<>();
  private MeterRegistry registry;

  FunctionRegistry(MeterRegistry registry, String function) {
    this(
        registry,
        Tags.of(
            "namespace", function.substring(0, Math.max(function.indexOf('/'), 0)),
            "function", function.substring(function.indexOf('/') + 1)));
  }

  private FunctionRegistry(MeterRegistry registry, Tags tags) {
    this.registry = registry;
    this.tags = tags;
  }

  /** One whose meters have a further label, and which must be closed by itself. */
  FunctionRegistry with(String label, String value) {
    return new FunctionRegistry(registry, tags.and(label, value));
  }

  Counter counter(String name, String help, Tags more) {
    return keep(
        Counter.builder(PREFIX + name).description(help).tags(tags.and(more)).register(registry));
  }

  Timer timer(String name, String help) {
    return keep(
        Timer.builder(PREFIX + name)
            .description(help)
            .tags(tags)
            .serviceLevelObjectives(BUCKETS)
            .register(registry));
  }

  void gauge(String name, String help, AtomicInteger value) {
    keep(
        Gauge.builder(PREFIX + name, value, AtomicInteger::get)
            .description(help)
            .tags(tags)
            .register(registry));
  }

  void close() {
    made.forEach(registry::remove);
    // Requests at pods still end, and must not touch the meters of a new function of this name.
    registry = new CompositeMeterRegistry();
  }

  private <M extends Meter> M keep(M meter) {
    made.add(meter);
    return meter;
  }
}
