package dev.sojourn.simulator.platform;

import dev.sojourn.autoscaler.ClassObjective;
import dev.sojourn.autoscaler.Decision;
import dev.sojourn.autoscaler.ScalingMode;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.autoscaler.control.ControlLoop;
import dev.sojourn.autoscaler.control.InMemoryProfileStore;
import dev.sojourn.autoscaler.control.WallClock;
import dev.sojourn.dispatch.DispatchSettings;
import dev.sojourn.simulator.cluster.Cluster;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Policy;
import dev.sojourn.simulator.cluster.Scenario;
import java.time.Instant;
import java.util.function.ObjDoubleConsumer;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;

/**
 * Sojourn itself. It starts with no profile, and learns from the load reports as on a cluster.
 *
 * @param observer is shown each decision and its time
 * @param start the date and time at which the run begins
 */
public record SojournPolicy(
    ScalingSettings scaling,
    DispatchSettings dispatch,
    ObjDoubleConsumer<Decision> observer,
    Instant start)
    implements Policy {
  /** Midnight UTC at the start of a Monday. */
  public static final Instant DEFAULT_START = Instant.parse("2024-01-01T00:00:00Z");

  public SojournPolicy(ScalingSettings scaling, DispatchSettings dispatch) {
    this(scaling, dispatch, (decision, time) -> {}, DEFAULT_START);
  }

  /** Told the scenario's SLO and limits, and nothing else. */
  public static SojournPolicy of(Scenario scenario) {
    Limits limits = scenario.limits();
    ScalingSettings scaling =
        ScalingSettings.forSlo(scenario.objective().latency(), scenario.objective().quantile())
            .withReplicas(limits.minReplicas(), limits.maxReplicas())
            .withTimeout(limits.timeout())
            .withClasses(
                scenario.classObjectives().entrySet().stream()
                    .map(
                        each ->
                            new ClassObjective(
                                each.getKey(),
                                each.getValue().latency(),
                                each.getValue().quantile()))
                    .toList());
    return new SojournPolicy(
        limits.concurrency() == 0 ? scaling : scaling.withConcurrency(limits.concurrency()),
        DispatchSettings.defaults()
            .withConcurrencyLimit(limits.concurrency())
            .withTimeout(limits.timeout())
            .withSloLatency(scenario.objective().latency())
            .withClasses(
                scaling.classes().stream()
                    .collect(Collectors.toMap(ClassObjective::name, ClassObjective::latency))));
  }

  public SojournPolicy withScaling(UnaryOperator<ScalingSettings> change) {
    return new SojournPolicy(change.apply(scaling), dispatch, observer, start);
  }

  public SojournPolicy withDispatch(UnaryOperator<DispatchSettings> change) {
    return new SojournPolicy(scaling, change.apply(dispatch), observer, start);
  }

  /** Mode PerRequest, which the autoscaler and the dispatcher must both be told. */
  public SojournPolicy perRequest() {
    return new SojournPolicy(
        scaling.withMode(new ScalingMode.PerRequest()),
        dispatch.withPerRequest(scaling.maxReplicas()),
        observer,
        start);
  }

  public SojournPolicy observedBy(ObjDoubleConsumer<Decision> newObserver) {
    return new SojournPolicy(scaling, dispatch, newObserver, start);
  }

  public SojournPolicy startingAt(Instant newStart) {
    return new SojournPolicy(scaling, dispatch, observer, newStart);
  }

  @Override
  public Platform install(Cluster cluster, Scenario scenario, RandomGenerator random) {
    GatewayRouter gateway = new GatewayRouter(cluster, dispatch);
    ControlLoop loop =
        new ControlLoop(
            scaling,
            "",
            new SimulatedTarget(cluster, gateway::limit),
            new InMemoryProfileStore(),
            (desired, now) -> observer.accept(desired.decision(), now),
            WallClock.startingAt(start),
            0);
    return new Platform(gateway, new SojournScaler(gateway, loop));
  }
}
