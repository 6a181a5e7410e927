package dev.sojourn.operator;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.cluster.PoolView;
import dev.sojourn.operator.cluster.PoolWatches;
import dev.sojourn.operator.cluster.Watches;
import dev.sojourn.operator.cpu.AdvicePacer;
import dev.sojourn.operator.cpu.CpuAdvisor;
import dev.sojourn.operator.cpu.UsageSource;
import dev.sojourn.operator.reconcile.FunctionReconciler;
import dev.sojourn.operator.reconcile.FunctionSync;
import dev.sojourn.operator.reconcile.Triggers;
import dev.sojourn.operator.reports.GatewayFeeds;
import dev.sojourn.operator.reports.InternalRoute;
import dev.sojourn.operator.reports.Round;
import dev.sojourn.operator.reports.Rounds;
import dev.sojourn.operator.scaling.PodStarts;
import dev.sojourn.operator.scaling.ReplicaWriter;
import dev.sojourn.operator.scaling.ScalingLoop;
import dev.sojourn.operator.scaling.SchedulerFallback;
import dev.sojourn.reports.GatewayReport;
import dev.sojourn.runtime.Server;
import dev.sojourn.runtime.SharedToken;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.javaoperatorsdk.operator.Operator;
import io.javaoperatorsdk.operator.monitoring.micrometer.MicrometerMetrics;
import io.micrometer.core.instrument.MeterRegistry;
import java.lang.management.ManagementFactory;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.stream.Stream;

/** All that only the leading operator runs. */
final class Leader implements AutoCloseable {

  /** Passes mostly wait for the API server, so there are more than cores. */
  private static final int RECONCILERS = 8;

  /** Seconds after which the loop runs even though no gateway reports. */
  private static final double LONGEST_PAUSE = 1.75;

  private final ExecutorService writes = Threads.pool("writes", 4);
  private final ExecutorService wakes = Threads.pool("wakes", 2);
  private final ExecutorService loops = Threads.pool("loops", 6);
  private final Rounds rounds = new Rounds(seconds());
  private final ScalingLoop scaling;

  private final CpuAdvisor cpu;
  private final Optional<UsageSource> usage;
  private final SharedCapacity capacity;
  private final Optional<PoolWatches> poolWatches;
  private final GatewayFeeds feeds;
  private final Operator operator;
  private double lastStep = seconds();
  private final FunctionSync sync;
  private final FunctionReconciler reconciler;
  private final Optional<SchedulerFallback> fallback;

  Leader(
      OperatorSettings settings,
      KubernetesClient client,
      Api api,
      ClusterView view,
      SharedToken token,
      MeterRegistry meters) {
    var triggers = new Triggers();
    scaling =
        new ScalingLoop(
            api,
            view,
            new ReplicaWriter(writes, wakes, meters),
            meters,
            Leader::seconds,
            Clock.systemUTC(),
            triggers::reconcile);

    view.pods().listen(new PodStarts(Leader::seconds, scaling::podStarted));
    fallback =
        Optional.ofNullable(settings.installation().scheduler())
            .map(
                scheduler ->
                    new SchedulerFallback(
                        api, view.pods(), settings.namespace(), scheduler, writes));
    fallback.ifPresent(present -> view.pods().listen((pod, deleted) -> present.notice(pod)));
    cpu = new CpuAdvisor(view.pods(), triggers::reconcile);
    // The extenders' Service is named as their scheduler is.
    usage =
        Optional.ofNullable(settings.installation().scheduler())
            .map(
                scheduler ->
                    new UsageSource(
                        new InternalRoute(
                            scheduler + "." + settings.namespace() + ".svc",
                            Server.INTERNAL_PORT,
                            "/usage",
                            token)));
    PoolView pools = PoolView.empty();
    capacity = new SharedCapacity(api, view, pools, settings.spotPriorityClass());
    // Pools span the cluster, which an operator for some namespaces may not read.
    poolWatches =
        settings.watchedNamespaces().isEmpty()
            ? Optional.of(new PoolWatches(client, view.pools(), pools))
            : Optional.empty();
    feeds = new GatewayFeeds(view.gateways(), Server.INTERNAL_PORT, token, this::heard);
    operator =
        new Operator(
            overrides ->
                overrides
                    .withKubernetesClient(client)
                    .withCloseClientOnStop(false)
                    .withConcurrentReconciliationThreads(RECONCILERS)
                    .withConcurrentWorkflowExecutorThreads(1)
                    .withReconciliationTerminationTimeout(Duration.ofSeconds(2))
                    .withMetrics(MicrometerMetrics.withoutPerResourceMetrics(meters)));
    sync =
        new FunctionSync(
            api,
            view,
            this::functions,
            scaling,
            cpu,
            settings.installation(),
            Clock.systemUTC(),
            triggers::reconcile);
    reconciler = new FunctionReconciler(sync, view, triggers);
    operator.register(
        reconciler,
        controller -> {
          controller.withInformerListLimit(Watches.PAGE);
          if (!settings.watchedNamespaces().isEmpty()) {
            controller.settingNamespaces(settings.watchedNamespaces());
          }
        });
  }

  void start() throws InterruptedException {
    if (poolWatches.isPresent()) {
      poolWatches.get().start();
    }
    operator.start();
    poolWatches.ifPresent(
        watches -> Threads.repeat(loops, Duration.ofSeconds(1), () -> share(watches)));
    Threads.repeat(loops, Duration.ofMillis(50), this::scale);
    Threads.repeat(loops, Duration.ofSeconds(2), reconciler::tidy);
    usage.ifPresent(
        source -> {
          Threads.repeat(
              loops,
              Duration.ofSeconds(2),
              () -> cpu.sample(cpu.awaitsSample() ? source.cores() : Map.of()));
          var pacer =
              new AdvicePacer(cpu, ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime);
          Threads.repeat(loops, AdvicePacer.PERIOD, pacer::turn);
        });
    fallback.ifPresent(
        present -> Threads.repeat(loops, Duration.ofSeconds(1), () -> present.check(seconds())));
  }

  @Override
  public void close() {
    feeds.close();
    loops.shutdownNow();
    operator.stop();
    writes.shutdownNow();
    wakes.shutdownNow();
  }

  private void heard(GatewayReport report) {
    scaling.wake(report);
    rounds.add(report);
  }

  private void scale() {
    double now = seconds();
    Optional<Round> round = rounds.close(feeds.refresh(), now);
    sync.gatewaysSilent(rounds.silent(now));
    if (round.isPresent() || now - lastStep >= LONGEST_PAUSE) {
      lastStep = now;
      scaling.step(round);
      round.ifPresent(cpu::observe);
      round.ifPresent(capacity::observe);
    }
  }

  private void share(PoolWatches watches) {
    if (watches.isReady()) {
      capacity.step(functions(), Instant.now());
    }
  }

  private Stream<FunctionService> functions() {
    return reconciler.functions();
  }

  private static double seconds() {
    return System.nanoTime() / 1e9;
  }
}
