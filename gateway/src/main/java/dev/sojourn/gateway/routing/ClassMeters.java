package dev.sojourn.gateway.routing;

import dev.sojourn.reports.Outcome;
import dev.sojourn.reports.Outcomes;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The metrics of one request class of a function. Each is made on first use. */
final class ClassMeters {
  private final FunctionRegistry registry;
  private final Map<Outcome, Counter> requests = new EnumMap<>(Outcome.class);
  private @Nullable Timer latency;
  private @Nullable Counter met;
  private @Nullable Counter missed;

  ClassMeters(FunctionRegistry function, String name) {
    this.registry = function.with("class", name);
  }

  void ended(Outcome outcome) {
    Counter counter = requests.get(outcome);
    if (counter == null) {
      Tags tags = Tags.of("outcome", outcome.name().toLowerCase(Locale.ROOT));
      counter = registry.counter("requests", "Requests by how they ended", tags);
      requests.put(outcome, counter);
    }
    counter.increment();
  }

  void timed(double seconds) {
    if (latency == null) {
      latency = registry.timer("class.latency", "The latency that the class's SLO measures");
    }
    latency.record((long) (seconds * 1e9), TimeUnit.NANOSECONDS);
  }

  void judged(Outcomes outcomes) {
    if (met == null || missed == null) {
      met = verdicts("met");
      missed = verdicts("missed");
    }
    met.increment((double) Math.max(0, outcomes.sloSamples() - outcomes.sloMisses()));
    missed.increment((double) outcomes.sloMisses());
  }

  private Counter verdicts(String outcome) {
    return registry.counter(
        "class.slo.requests", "Requests that the class's SLO judges", Tags.of("outcome", outcome));
  }

  void close() {
    registry.close();
  }
}
