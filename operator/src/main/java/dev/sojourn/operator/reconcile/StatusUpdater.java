package dev.sojourn.operator.reconcile;

import dev.sojourn.autoscaler.Compliance;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.scaling.ScalingLoop;
import dev.sojourn.operator.scaling.ScalingStatus;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps each function's status in step with its workload and its verdict on the SLO. */
public final class StatusUpdater {
  /** Status writes a second that pod churn may cause over all functions. */
  private static final int STATUS_RATE = 20;

  /** Seconds between writes of the figures that each flap of the verdict on the SLO renews. */
  private static final int FLAPPING_SPACING = 5;

  private record State(StatusWriter writer, SloCondition slo) {}

  private final Map<String, State> states = new ConcurrentHashMap<>();
  private final Api api;
  private final ClusterView view;
  private final ScalingLoop scaling;
  private final InstantSource clock;
  private volatile boolean gatewaysSilent;

  public StatusUpdater(Api api, ClusterView view, ScalingLoop scaling, InstantSource clock) {
    this.api = api;
    this.view = view;
    this.scaling = scaling;
    this.clock = clock;
  }

  /**
   * Takes whether the gateways have stopped reporting, from one thread. No SLO is judged then.
   *
   * @return whether that is news, for which all functions must be reconciled
   */
  public boolean gatewaysSilent(boolean silent) {
    boolean changed = silent != gatewaysSilent;
    gatewaysSilent = silent;
    return changed;
  }

  void update(FunctionService function, Workload workload, Reconciliation result) {
    State state =
        states.computeIfAbsent(
            Cache.key(function),
            key -> new State(new StatusWriter(function, api, clock), new SloCondition()));
    Instant now = clock.instant();
    FunctionServiceStatus before = state.writer.written();
    SloVerdict verdict =
        state.slo.next(
            before,
            function.getMetadata().getGeneration(),
            !gatewaysSilent,
            workload.scaling().map(ScalingStatus::compliance).orElse(Compliance.UNKNOWN),
            Shortage.of(function, workload, view, now),
            now);
    FunctionServiceStatus status =
        new StatusDraft(function, before, view, now).of(workload, result.error(), verdict);

    Optional<Duration> flapping = state.slo.flapping(now);
    flapping.ifPresent(result::rescheduleAfter);
    Duration spacing =
        Duration.ofSeconds(
            Math.max(
                flapping.isPresent() ? FLAPPING_SPACING : 1,
                scaling.busyFunctions().size() / STATUS_RATE));
    state.writer.write(function, status, spacing).ifPresent(result::rescheduleAfter);
  }

  void forget(String key) {
    states.remove(key);
  }
}
