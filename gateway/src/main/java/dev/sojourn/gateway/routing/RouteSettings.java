package dev.sojourn.gateway.routing;

import dev.sojourn.crds.Batching;
import dev.sojourn.crds.Route;
import dev.sojourn.crds.RouteClass;
import dev.sojourn.crds.RouteSplit;
import dev.sojourn.dispatch.DispatchSettings;
import dev.sojourn.dispatch.QueueOrder;
import dev.sojourn.dispatch.limits.TokenBucket;
import dev.sojourn.dispatch.pods.Split;
import java.util.Objects;
import java.util.stream.Collectors;

/** How a gateway dispatches a route's requests. Simulations use it too. */
public final class RouteSettings {
  private RouteSettings() {}

  public static DispatchSettings of(Route route) {
    DispatchSettings settings =
        DispatchSettings.defaults()
            .withConcurrencyLimit(Objects.requireNonNullElse(route.concurrency(), 0))
            .withTimeout(route.timeoutSeconds())
            .withSloLatency(route.sloSeconds())
            .withClasses(
                route.requestClasses().stream()
                    .collect(Collectors.toMap(RouteClass::name, RouteClass::sloSeconds)))
            .withStreamSlots(route.streamSlots())
            .withQueueOrder(
                switch (route.queueOrder()) {
                  case DEADLINE -> QueueOrder.DEADLINE;
                  case FIFO -> QueueOrder.FIFO;
                })
            .withRateLimits(
                route.rateLimits().stream()
                    .map(limit -> new TokenBucket(limit.rate(), limit.burst()))
                    .toList())
            .withZoneAffinity(route.zoneAffinity())
            .withQueue(3_000, 12L << 20);
    RouteSplit split = route.split();
    if (split != null) {
      settings = settings.withSplit(new Split(split.stable(), split.candidate(), split.percent()));
    }
    Integer maxPods = route.perRequestMaxPods();
    if (maxPods != null) {
      settings = settings.withPerRequest(maxPods);
    }
    Batching batching = route.batching();
    return batching == null
        ? settings
        : settings.withBatching(batching.maxBatchSize(), route.sloQuantile());
  }
}
