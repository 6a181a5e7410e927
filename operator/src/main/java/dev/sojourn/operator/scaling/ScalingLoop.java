package dev.sojourn.operator.scaling;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.RolloutStatus;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.reports.Round;
import dev.sojourn.operator.workload.GroupScaler;
import dev.sojourn.reports.GatewayReport;
import dev.sojourn.reports.LoadReport;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs every function's control loop after each round of reports. One thread calls {@link #step};
 * the reconciler's, the feeds' and the watches' threads call the rest.
 */
public final class ScalingLoop {
  private static final Logger LOG = LoggerFactory.getLogger(ScalingLoop.class);

  /** The least seconds between two renewals of a function's figures in status. */
  private static final double STATUS_PERIOD = 5;

  /** Renewals a second over all functions; with more busy functions, each waits longer. */
  private static final double STATUS_RATE = 10;

  private final Map<String, FunctionScaler> scalers = new ConcurrentHashMap<>();
  private final GroupScaler groups;
  private final ClusterView view;
  private final ReplicaWriter writer;
  private final Replacements replacements;
  private final ScalingMeters meters;
  private final DoubleSupplier clock;
  private final InstantSource wallClock;
  private final Consumer<String> onStatusDue;
  private volatile Set<String> busy = Set.of();

  /**
   * Makes a loop with no functions.
   *
   * @param clock steady seconds
   * @param onStatusDue takes the key of a function whose status is due
   */
  public ScalingLoop(
      Api api,
      ClusterView view,
      ReplicaWriter writer,
      MeterRegistry registry,
      DoubleSupplier clock,
      InstantSource wallClock,
      Consumer<String> onStatusDue) {
    this.groups = new GroupScaler(api, view, wallClock);
    this.view = view;
    this.writer = writer;
    this.replacements = new Replacements(api, registry, wallClock);
    this.meters = new ScalingMeters(registry);
    this.clock = clock;
    this.wallClock = wallClock;
    this.onStatusDue = onStatusDue;
  }

  /**
   * Scales a function from now on, or takes its changed spec, and gives its latest status.
   *
   * @param wanted the spec's revision; empty for a workloadRef, or a spec that is not in force
   * @param hindered whether the Deployment is not known to be ours to scale
   */
  public ScalingStatus track(
      FunctionService function, Deployment deployment, Optional<String> wanted, boolean hindered) {
    String key = Cache.key(function);
    FunctionScaler scaler = scalers.get(key);
    if (scaler == null) {
      var pods = new FunctionPods(function, view, writer, groups, replacements, wallClock);
      scaler =
          new FunctionScaler(pods, deployment, wanted, hindered, wallClock, clock.getAsDouble());
      replacements.track(function);
      meters.add(key, scaler);
      scalers.put(key, scaler);
    }
    meters.describeClasses(key, function);
    scaler.update(function, deployment, wanted, hindered);
    return scaler.published();
  }

  /** The function's rollout as last published, which may not have reached its status yet. */
  public Optional<RolloutStatus> rollout(String key) {
    return Optional.ofNullable(scalers.get(key)).map(scaler -> scaler.published().rollout());
  }

  /** Runs writes to a function's objects, while no count of it is written. */
  public <T> T exclusively(String key, Supplier<T> writes) {
    return writer.exclusively(key, writes);
  }

  /** The keys of the functions that had requests in the last round. */
  public Set<String> busyFunctions() {
    return busy;
  }

  /** Whether a count or a mark is still on its way to the API server. */
  public boolean writing(String key) {
    return writer.writing(key);
  }

  public void forget(String key) {
    scalers.remove(key);
    writer.forget(key);
    meters.remove(key);
    replacements.forget(key);
  }

  /** Takes the seconds that one of a function's pods took to become ready. */
  public void podStarted(Pod pod, double seconds) {
    FunctionScaler scaler = scalers.get(Cache.functionKey(pod));
    if (scaler != null) {
      scaler.podStarted(
          pod.getMetadata().getLabels().getOrDefault(Names.REVISION_LABEL, ""), seconds);
    }
  }

  /** Orders the pods that waiting requests need at once, without waiting for a round. */
  public void wake(GatewayReport report) {
    report.functions().forEach((key, load) -> wake(report.gateway(), key, load));
  }

  private void wake(String gateway, String key, LoadReport load) {
    FunctionScaler scaler = scalers.get(key);
    if (scaler != null) {
      scaler.activate(gateway, load, clock.getAsDouble());
    }
  }

  /** Decides for all functions. Without a round the autoscalers hold, within their bounds. */
  public void step(Optional<Round> round) {
    round.ifPresent(heard -> busy = Set.copyOf(heard.functions().keySet()));
    double period = Math.max(STATUS_PERIOD, busy.size() / STATUS_RATE);
    scalers.forEach(
        (key, scaler) -> {
          try {
            step(key, scaler, round, period);
          } catch (RuntimeException e) {
            LOG.error("Could not decide for {}", key, e);
          }
        });
  }

  private void step(String key, FunctionScaler scaler, Optional<Round> round, double period) {
    double now = clock.getAsDouble();
    round.ifPresent(heard -> scaler.observe(heard.of(key), heard.complete(), now));
    double interval = now - scaler.decidedAt();
    if (scaler.decide(now)) {
      meters.decided(interval);
      if (scaler.publish(period, now)) {
        onStatusDue.accept(key);
      }
    }
  }
}
