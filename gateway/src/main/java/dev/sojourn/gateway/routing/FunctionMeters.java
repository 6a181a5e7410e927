package dev.sojourn.gateway.routing;

import dev.sojourn.gateway.http.ErrorReply;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Outcomes;
import dev.sojourn.reports.SpillLoad;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One function's metrics. Each is made on first use, as most functions are idle at most gateways.
 */
final class FunctionMeters {
  private static final Duration[] BUCKETS =
      IntStream.of(5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000, 30_000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  private final Tags tags;
  private final List<Meter> made = new ArrayList<>();
  private final Map<String, Counter> errors = new HashMap<>();
  private final Map<String, Counter> judged = new HashMap<>();
  private final @Nullable Counter[] responses = new Counter[6];
  private final Map<String, Counter> byZone = new HashMap<>();
  private final AtomicInteger waiting = new AtomicInteger();
  private final AtomicInteger inFlight = new AtomicInteger();
  private @Nullable Timer latency;
  private @Nullable Counter relayed;
  private boolean gauged;
  private MeterRegistry registry;

  FunctionMeters(MeterRegistry registry, String function) {
    this.registry = registry;
    int slash = function.indexOf('/');
    this.tags =
        Tags.of(
            "namespace", function.substring(0, Math.max(slash, 0)),
            "function", function.substring(slash + 1));
  }

  void answered(int status) {
    int hundreds = Math.min(status / 100, 5);
    Counter counter = responses[hundreds];
    if (counter == null) {
      counter = counter("responses", "Answers of pods", Tags.of("code", hundreds + "xx"));
      responses[hundreds] = counter;
    }
    counter.increment();
  }

  void timed(double seconds) {
    if (latency == null) {
      latency =
          keep(
              Timer.builder("sojourn.gateway.latency")
                  .description("From arrival to the end of a pod's answer, streams left out")
                  .tags(tags)
                  .serviceLevelObjectives(BUCKETS)
                  .register(registry));
    }
    latency.record((long) (seconds * 1e9), TimeUnit.NANOSECONDS);
  }

  void failed(ErrorReply error) {
    errors
        .computeIfAbsent(
            error.cause(),
            cause -> counter("errors", "Errors sent in a pod's place", Tags.of("cause", cause)))
        .increment();
  }

  void relayed() {
    if (relayed == null) {
      relayed = counter("relayed", "Requests passed to the function's home gateway", Tags.empty());
    }
    relayed.increment();
  }

  void reported(LoadReport load) {
    spilled(load.spill());
    Outcomes outcomes = load.outcomes();
    if (load.active()) {
      judged("met").increment((double) (outcomes.sloSamples() - outcomes.sloMisses()));
      judged("missed").increment((double) outcomes.sloMisses());
    }
    occupied(load.occupancy().waiting(), load.occupancy().inFlight());
  }

  private Counter judged(String outcome) {
    return judged.computeIfAbsent(
        outcome,
        key -> counter("slo.requests", "Requests that the SLO judges", Tags.of("outcome", key)));
  }

  private void occupied(int waitingNow, int inFlightNow) {
    if (!gauged && waitingNow + inFlightNow > 0) {
      gauged = true;
      gauge("waiting", "Requests that wait for a pod", waiting);
      gauge("in.flight", "Requests at pods, streams included", inFlight);
    }
    waiting.set(waitingNow);
    inFlight.set(inFlightNow);
  }

  private void spilled(@Nullable SpillLoad spill) {
    if (spill == null || spill.local() + spill.spilled() == 0) {
      return;
    }
    countZone("own", spill.local());
    countZone("other", spill.spilled());
  }

  private void countZone(String zone, long answers) {
    byZone
        .computeIfAbsent(
            zone,
            key ->
                counter(
                    "zone.responses",
                    "Answers by whether the pod was in the request's zone",
                    Tags.of("zone", key)))
        .increment((double) answers);
  }

  void close() {
    made.forEach(registry::remove);
    // Requests at pods still end, and must not touch the meters of a new function of this name.
    registry = new CompositeMeterRegistry();
  }

  private void gauge(String name, String help, AtomicInteger value) {
    keep(
        Gauge.builder("sojourn.gateway." + name, value, AtomicInteger::get)
            .description(help)
            .tags(tags)
            .register(registry));
  }

  private Counter counter(String name, String help, Tags more) {
    return keep(
        Counter.builder("sojourn.gateway." + name)
            .description(help)
            .tags(tags.and(more))
            .register(registry));
  }

  private <M extends Meter> M keep(M meter) {
    made.add(meter);
    return meter;
  }
}
