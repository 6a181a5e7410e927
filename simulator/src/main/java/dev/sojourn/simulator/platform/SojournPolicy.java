package dev.sojourn.simulator.platform;

import dev.sojourn.autoscaler.Autoscaler;
import dev.sojourn.autoscaler.Decision;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.dispatch.DispatchSettings;
import dev.sojourn.simulator.cluster.Cluster;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Policy;
import dev.sojourn.simulator.cluster.Scenario;
import java.util.function.ObjDoubleConsumer;
import java.util.random.RandomGenerator;

/**
 * Sojourn itself. It starts with no profile, and learns from the load reports as on a cluster.
 *
 * @param observer is shown each decision and its time
 */
public record SojournPolicy(ScalingSettings settings, ObjDoubleConsumer<Decision> observer)
    implements Policy {

  public SojournPolicy(ScalingSettings settings) {
    this(settings, (decision, time) -> {});
  }

  /** The settings of a function that states its SLO and its limits, and nothing else. */
  public static ScalingSettings defaultSettings(Scenario scenario) {
    Limits limits = scenario.limits();
    ScalingSettings settings =
        ScalingSettings.forSlo(scenario.objective().latency(), scenario.objective().quantile())
            .withReplicas(limits.minReplicas(), limits.maxReplicas());
    return limits.concurrency() == 0 ? settings : settings.withConcurrency(limits.concurrency());
  }

  @Override
  public Platform install(Cluster cluster, Scenario scenario, RandomGenerator random) {
    GatewayRouter gateway =
        new GatewayRouter(
            cluster,
            DispatchSettings.defaults()
                .withConcurrencyLimit(scenario.limits().concurrency())
                .withTimeout(scenario.limits().timeout())
                .withSloLatency(scenario.objective().latency()));
    return new Platform(
        gateway, new OperatorScaler(cluster, gateway, new Autoscaler(settings, 0), observer));
  }
}
