package dev.sojourn.gateway.routing;

import static java.util.Objects.requireNonNull;

import dev.sojourn.crds.RouteClass;
import dev.sojourn.gateway.http.ErrorReply;
import dev.sojourn.reports.ClassLoad;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Outcome;
import dev.sojourn.reports.Outcomes;
import dev.sojourn.reports.RequestRecord;
import dev.sojourn.reports.SpillLoad;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One function's metrics. Each is made on first use, as most functions are idle at most gateways.
 */
final class FunctionMeters {
  private final FunctionRegistry registry;
  private final Map<String, ClassMeters> byClass = new HashMap<>();
  private final Map<String, Counter> errors = new HashMap<>();
  private final Map<String, Counter> judged = new HashMap<>();
  private final @Nullable Counter[] responses = new Counter[6];
  private final Map<String, Counter> byZone = new HashMap<>();
  private final AtomicInteger waiting = new AtomicInteger();
  private final AtomicInteger inFlight = new AtomicInteger();
  private final AtomicInteger ejected = new AtomicInteger();
  private Set<String> classNames = Set.of();
  private @Nullable Timer latency;
  private @Nullable Timer firstByte;
  private @Nullable Counter relayed;
  private boolean gauged;

  FunctionMeters(MeterRegistry registry, String function) {
    this.registry = new FunctionRegistry(registry, function);
  }

  /** Drops the meters of the classes that are gone, so that their number stays bounded. */
  synchronized void configure(List<RouteClass> classes) {
    classNames = classes.stream().map(RouteClass::name).collect(Collectors.toSet());
    for (String name : List.copyOf(byClass.keySet())) {
      if (!classNames.contains(name) && !name.equals(RequestRecord.DEFAULT_CLASS)) {
        requireNonNull(byClass.remove(name)).close();
      }
    }
  }

  synchronized void ended(RequestRecord request) {
    ClassMeters meters = ofClass(request.requestClass());
    Outcome outcome = request.outcome();
    meters.ended(outcome);
    boolean streamed = request.stream() && !Double.isNaN(request.firstByte());
    if (!classNames.isEmpty()
        && (streamed || outcome == Outcome.SERVED || outcome == Outcome.CALLER_ERROR)) {
      meters.timed(request.latency());
    }
    if (streamed) {
      if (firstByte == null) {
        firstByte = registry.timer("first.byte", "From arrival to the first byte of a stream");
      }
      firstByte.record((long) (request.firstByte() * 1e9), TimeUnit.NANOSECONDS);
    }
  }

  /** Counts a request that never reached the dispatcher, and so has no record. */
  synchronized void turnedAway(String requestClass) {
    ofClass(requestClass).ended(Outcome.REFUSED);
  }

  /** A request whose class was removed while it was open counts under the default class. */
  private ClassMeters ofClass(String name) {
    ClassMeters meters = byClass.get(name);
    return meters != null
        ? meters
        : byClass.computeIfAbsent(
            classNames.contains(name) ? name : RequestRecord.DEFAULT_CLASS,
            known -> new ClassMeters(registry, known));
  }

  synchronized void answered(int status) {
    int hundreds = Math.min(status / 100, 5);
    Counter counter = responses[hundreds];
    if (counter == null) {
      counter = registry.counter("responses", "Answers of pods", Tags.of("code", hundreds + "xx"));
      responses[hundreds] = counter;
    }
    counter.increment();
  }

  synchronized void timed(double seconds) {
    if (latency == null) {
      latency =
          registry.timer("latency", "From arrival to the end of a pod's answer, streams left out");
    }
    latency.record((long) (seconds * 1e9), TimeUnit.NANOSECONDS);
  }

  synchronized void failed(ErrorReply error) {
    errors
        .computeIfAbsent(
            error.cause(),
            cause ->
                registry.counter("errors", "Errors sent in a pod's place", Tags.of("cause", cause)))
        .increment();
  }

  synchronized void relayed() {
    if (relayed == null) {
      relayed =
          registry.counter(
              "relayed", "Requests passed to the function's home gateway", Tags.empty());
    }
    relayed.increment();
  }

  synchronized void reported(LoadReport load) {
    spilled(load.spill());
    Outcomes outcomes = load.outcomes();
    if (load.active()) {
      judged("met").increment((double) Math.max(0, outcomes.sloSamples() - outcomes.sloMisses()));
      judged("missed").increment((double) outcomes.sloMisses());
      if (!classNames.isEmpty()) {
        for (ClassLoad part : load.byClass()) {
          ofClass(part.name()).judged(part.outcomes());
        }
      }
    }
    occupied(load);
  }

  private Counter judged(String outcome) {
    return judged.computeIfAbsent(
        outcome,
        key ->
            registry.counter(
                "slo.requests", "Requests that the SLO judges", Tags.of("outcome", key)));
  }

  private void occupied(LoadReport load) {
    waiting.set(load.occupancy().waiting());
    inFlight.set(load.occupancy().inFlight());
    ejected.set((int) load.pods().stream().filter(pod -> pod.health().ejected()).count());
    if (!gauged && load.active()) {
      gauged = true;
      registry.gauge("waiting", "Requests that wait for a pod", waiting);
      registry.gauge("in.flight", "Requests at pods, streams included", inFlight);
      registry.gauge("ejected.pods", "Pods that are passed over as outliers", ejected);
    }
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
                registry.counter(
                    "zone.responses",
                    "Answers by whether the pod was in the request's zone",
                    Tags.of("zone", key)))
        .increment((double) answers);
  }

  synchronized void close() {
    byClass.values().forEach(ClassMeters::close);
    registry.close();
  }
}
