package dev.sojourn.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a gateway must know of a function. It is kept in the function's Service, so that routing
 * outlives the operator. Unknown fields are ignored, as an upgrade runs two versions side by side.
 *
 * <p>A gateway refuses any version but its own, so additions that an older gateway can do without
 * raise the {@link #minorVersion} instead. They are written only when they are used.
 *
 * @param version of this format
 * @param port the serving port of the newest template; see {@link ServingPort} for a given pod's
 * @param sloQuantile from 0 to 1
 * @param concurrency the limit for each pod over all gateways, given or learned; null for none
 * @param perRequestMaxPods the most pods, in mode PerRequest only
 * @param healthPaths exact paths that neither wake the function nor count as load
 * @param until where the latency of the default class ends
 * @param requestClasses in the order of matching, without the default class
 * @param streamSlots further slots of each pod, beyond its concurrency, that only streams past
 *     their first byte and requests that wait for a slow caller may take
 * @param queueOrder a gateway of minor version 0 serves the oldest first, whatever this says
 * @param split null if all pods are alike. A gateway below minor version 2 takes them to be so
 */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record Route(
    int version,
    int port,
    boolean http2,
    double timeoutSeconds,
    double sloSeconds,
    double sloQuantile,
    @Nullable Integer concurrency,
    @Nullable Integer perRequestMaxPods,
    List<String> healthPaths,
    @Nullable Batching batching,
    List<RateLimit> rateLimits,
    boolean zoneAffinity,
    Slo.Until until,
    List<RouteClass> requestClasses,
    int streamSlots,
    QueueOrder queueOrder,
    @Nullable RouteSplit split) {

  private static final int VERSION = 1;
  private static final ObjectMapper JSON =
      new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  public Route {
    healthPaths = healthPaths == null ? List.of() : List.copyOf(healthPaths);
    rateLimits = rateLimits == null ? List.of() : List.copyOf(rateLimits);
    until = requireNonNullElse(until, Slo.Until.AUTO);
    requestClasses = requestClasses == null ? List.of() : List.copyOf(requestClasses);
    queueOrder = requireNonNullElse(queueOrder, QueueOrder.DEADLINE);
  }

  /** A route of minor version 1 at most. */
  public Route(
      int version,
      int port,
      boolean http2,
      double timeoutSeconds,
      double sloSeconds,
      double sloQuantile,
      @Nullable Integer concurrency,
      @Nullable Integer perRequestMaxPods,
      List<String> healthPaths,
      @Nullable Batching batching,
      List<RateLimit> rateLimits,
      boolean zoneAffinity,
      Slo.Until until,
      List<RouteClass> requestClasses,
      int streamSlots,
      QueueOrder queueOrder) {
    this(
        version,
        port,
        http2,
        timeoutSeconds,
        sloSeconds,
        sloQuantile,
        concurrency,
        perRequestMaxPods,
        healthPaths,
        batching,
        rateLimits,
        zoneAffinity,
        until,
        requestClasses,
        streamSlots,
        queueOrder,
        null);
  }

  /** A route of minor version 0. */
  public Route(
      int version,
      int port,
      boolean http2,
      double timeoutSeconds,
      double sloSeconds,
      double sloQuantile,
      @Nullable Integer concurrency,
      @Nullable Integer perRequestMaxPods,
      List<String> healthPaths,
      @Nullable Batching batching,
      List<RateLimit> rateLimits,
      boolean zoneAffinity) {
    this(
        version,
        port,
        http2,
        timeoutSeconds,
        sloSeconds,
        sloQuantile,
        concurrency,
        perRequestMaxPods,
        healthPaths,
        batching,
        rateLimits,
        zoneAffinity,
        Slo.Until.AUTO,
        List.of(),
        0,
        QueueOrder.DEADLINE);
  }

  /** The route of a function that has learned no limit. */
  public static Route of(FunctionServiceSpec spec) {
    return of(spec, null);
  }

  /** The route of a function; the user's own limit wins over the learned one. */
  public static Route of(FunctionServiceSpec spec, @Nullable Integer learnedConcurrency) {
    return of(spec, ServingPort.of(spec.podTemplate().getSpec()), learnedConcurrency);
  }

  /** The route of a function whose pods may come from a workloadRef. */
  public static Route of(
      FunctionServiceSpec spec, ServingPort serving, @Nullable Integer learnedConcurrency) {
    return of(spec, serving, learnedConcurrency, 0);
  }

  /** The user's own limit counts every request, so a function that has one gets no stream slots. */
  public static Route of(
      FunctionServiceSpec spec,
      ServingPort serving,
      @Nullable Integer learnedConcurrency,
      int streamSlots) {
    boolean perRequest = spec.scaling().mode() == Scaling.Mode.PER_REQUEST;
    Integer given = spec.scaling().concurrency();
    if (given == null && perRequest) {
      given = 1;
    }
    return new Route(
        VERSION,
        serving.port(),
        serving.http2(),
        spec.timeoutSeconds(),
        spec.slo().latencySeconds(),
        spec.slo().quantile(),
        given == null ? learnedConcurrency : given,
        perRequest ? spec.scaling().maxReplicas() : null,
        spec.healthPaths(),
        spec.batching(),
        spec.rateLimits(),
        spec.zoneAffinity(),
        spec.slo().until(),
        spec.requestClasses().stream().map(each -> RouteClass.of(each, spec.slo())).toList(),
        given == null ? Math.min(streamSlots, Rules.MAX_STREAM_SLOTS) : 0,
        spec.queueOrder());
  }

  /**
   * Reads an annotation, which anyone who may edit the Service can have written.
   *
   * @throws IllegalArgumentException if it is not a usable route of a known version
   */
  public static Route fromJson(String json) {
    Route route;
    try {
      route = JSON.readValue(json, Route.class);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("not a route: " + e.getOriginalMessage(), e);
    }
    if (route == null || route.version != VERSION) {
      throw new IllegalArgumentException("not a route of version " + VERSION);
    }
    if (!route.withinLimits()) {
      throw new IllegalArgumentException("a value of the route is out of range: " + route);
    }
    return route;
  }

  public Route withSplit(@Nullable RouteSplit changed) {
    return new Route(
        version,
        port,
        http2,
        timeoutSeconds,
        sloSeconds,
        sloQuantile,
        concurrency,
        perRequestMaxPods,
        healthPaths,
        batching,
        rateLimits,
        zoneAffinity,
        until,
        requestClasses,
        streamSlots,
        queueOrder,
        changed);
  }

  public String toJson() {
    ObjectNode json = JSON.valueToTree(this);
    if (until == Slo.Until.AUTO) {
      json.remove("until");
    }
    if (streamSlots == 0) {
      json.remove("streamSlots");
    }
    if (queueOrder == QueueOrder.DEADLINE) {
      json.remove("queueOrder");
    }
    if (minorVersion() > 0) {
      json.put("minorVersion", minorVersion());
    }
    return json.toString();
  }

  /** 2 with a split; else 1 if it uses until, request classes, stream slots or Fifo; else 0. */
  public int minorVersion() {
    if (split != null) {
      return 2;
    }
    return until == Slo.Until.AUTO
            && requestClasses.isEmpty()
            && streamSlots == 0
            && queueOrder == QueueOrder.DEADLINE
        ? 0
        : 1;
  }

  /**
   * The first class that matches a request, or else the default class with the function's own SLO.
   * It is meant for the request path: it compares strings in place and uses no regular expression.
   *
   * @param path as it was sent; a query after it is ignored
   */
  public RouteClass classOf(String method, String path) {
    for (int i = 0; i < requestClasses.size(); i++) {
      if (requestClasses.get(i).matches(method, path)) {
        return requestClasses.get(i);
      }
    }
    return new RouteClass(RequestClass.DEFAULT, null, List.of(), sloSeconds, sloQuantile, until);
  }

  private boolean withinLimits() {
    return port >= 1
        && port <= 65_535
        && (split == null || split.withinLimits())
        && sloSeconds > 0
        && sloSeconds <= timeoutSeconds
        && timeoutSeconds <= Rules.MAX_TIME_LIMIT_SECONDS
        && sloQuantile > 0
        && sloQuantile < 1
        && (concurrency == null || (concurrency >= 1 && concurrency <= Rules.MAX_CONCURRENCY))
        && (perRequestMaxPods == null || (perRequestMaxPods >= 1 && concurrency != null))
        && healthPaths.size() <= Rules.MAX_PATHS
        && healthPaths.stream().allMatch(Rules::isPath)
        && rateLimits.size() <= Rules.MAX_RATE_LIMITS
        && rateLimits.stream().allMatch(RateLimit::withinLimits)
        && streamSlots >= 0
        && streamSlots <= Rules.MAX_STREAM_SLOTS
        && requestClasses.size() <= Rules.MAX_CLASSES
        && requestClasses.stream().allMatch(each -> each.withinLimits(timeoutSeconds))
        && requestClasses.stream().map(RouteClass::name).distinct().count() == requestClasses.size()
        && (batching == null
            || (batching.protocol() != null
                && batching.maxBatchSize() >= 1
                && batching.maxBatchSize() <= Rules.MAX_BATCH_SIZE));
  }
}
