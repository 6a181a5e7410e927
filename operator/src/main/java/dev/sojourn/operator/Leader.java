package dev.sojourn.operator;

import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.cluster.Informers;
import dev.sojourn.operator.cpu.AdvicePacer;
import dev.sojourn.operator.cpu.CpuAdvisor;
import dev.sojourn.operator.cpu.UsageSource;
import dev.sojourn.operator.reconcile.FunctionEventSources;
import dev.sojourn.operator.reconcile.FunctionReconciler;
import dev.sojourn.operator.reconcile.Installation;
import dev.sojourn.operator.reconcile.Routing;
import dev.sojourn.operator.reconcile.ScaleOverrides;
import dev.sojourn.operator.reconcile.StatusUpdater;
import dev.sojourn.operator.reconcile.Workloads;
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
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;

/** All that only the leading operator runs. */
final class Leader implements AutoCloseable {

  /** Reconciliations mostly wait for the API server, so there are more than cores. */
  private static final int RECONCILERS = 8;

  /** For every gateway to hear of a change to the port table, before the next one. */
  private static final Duration CLEANUP_DELAY = Duration.ofSeconds(2);

  /** Seconds after which the loop runs even though no gateway reports. */
  private static final double LONGEST_PAUSE = 1.75;

  private final ExecutorService writes = Threads.pool("writes", 4);
  private final ExecutorService wakes = Threads.pool("wakes", 2);
  private final ExecutorService loops = Threads.pool("loops", 6);
  private final Rounds rounds = new Rounds(seconds());
  private final ScalingLoop scaling;

  private final CpuAdvisor cpu;
  private final Optional<UsageSource> usage;
  private final Optional<SharedCapacity> capacity;
  private final GatewayFeeds feeds;
  private final Operator operator;
  private double lastStep = seconds();
  private final FunctionEventSources sources;
  private final StatusUpdater statuses;
  private final FunctionReconciler reconciler;
  private final Optional<SchedulerFallback> fallback;

  Leader(
      OperatorSettings settings,
      KubernetesClient client,
      Api api,
      Informers informers,
      SharedToken token,
      MeterRegistry meters) {
    ClusterView view = informers.view();
    sources = new FunctionEventSources(informers.functionEventSources(), view, this::busyFunctions);
    scaling =
        new ScalingLoop(
            api,
            view,
            new ReplicaWriter(writes, wakes, meters),
            meters,
            Leader::seconds,
            Clock.systemUTC(),
            sources::enqueue);

    view.pods().listen(new PodStarts(Leader::seconds, scaling::podStarted));
    fallback =
        Optional.ofNullable(settings.installation().scheduler())
            .map(
                scheduler ->
                    new SchedulerFallback(
                        api, view.pods(), settings.namespace(), scheduler, writes));
    fallback.ifPresent(present -> view.pods().listen((pod, deleted) -> present.notice(pod)));
    cpu = new CpuAdvisor(view.pods()::ofFunction, sources::enqueue);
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
    // Pools span the cluster, which an operator for some namespaces may not read.
    capacity =
        settings.watchedNamespaces().isEmpty()
            ? Optional.of(
                new SharedCapacity(
                    operator(client, meters),
                    api,
                    informers,
                    sources::functions,
                    settings.spotPriorityClass()))
            : Optional.empty();
    feeds = new GatewayFeeds(view.gateways(), Server.INTERNAL_PORT, token, this::heard);
    Installation installation = settings.installation();
    Clock clock = Clock.systemUTC();
    view.deployments()
        .listen(
            new ScaleOverrides(api, view.deployments().all(), sources::function, writes, clock));
    statuses = new StatusUpdater(api, view, scaling, clock);
    reconciler =
        new FunctionReconciler(
            new Workloads(api, view, scaling, cpu, installation, clock, sources::enqueue),
            new Routing(api, view, installation, sources::functions, clock),
            statuses,
            sources,
            CompletableFuture.delayedExecutor(
                CLEANUP_DELAY.toMillis(), TimeUnit.MILLISECONDS, loops));
    operator = operator(client, meters);
    operator.register(
        reconciler,
        controller -> {
          controller.withInformerListLimit(Informers.PAGE);
          if (!settings.watchedNamespaces().isEmpty()) {
            controller.settingNamespaces(settings.watchedNamespaces());
          }
        });
  }

  void start() {
    capacity.ifPresent(shared -> shared.watchPools(loops));
    operator.start();
    reconciler.started();
    capacity.ifPresent(SharedCapacity::functionsListed);
    Threads.repeat(loops, Duration.ofMillis(50), this::scale);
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
    capacity.ifPresent(SharedCapacity::close);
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
    if (statuses.gatewaysSilent(rounds.silent(now))) {
      sources.enqueueAll();
    }
    if (round.isPresent() || now - lastStep >= LONGEST_PAUSE) {
      lastStep = now;
      scaling.step(round);
      round.ifPresent(cpu::observe);
      capacity.ifPresent(shared -> round.ifPresent(shared::observe));
    }
  }

  private Set<String> busyFunctions() {
    return scaling.busyFunctions();
  }

  private static Operator operator(KubernetesClient client, MeterRegistry meters) {
    return new Operator(
        overrides ->
            overrides
                .withKubernetesClient(client)
                .withCloseClientOnStop(false)
                .withConcurrentReconciliationThreads(RECONCILERS)
                .withConcurrentWorkflowExecutorThreads(1)
                .withReconciliationTerminationTimeout(Duration.ofSeconds(2))
                .withMetrics(MicrometerMetrics.withoutPerResourceMetrics(meters)));
  }

  private static double seconds() {
    return System.nanoTime() / 1e9;
  }
}
