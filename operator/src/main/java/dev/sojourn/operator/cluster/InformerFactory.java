package dev.sojourn.operator.cluster;

import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.javaoperatorsdk.operator.api.config.ConfigurationService;
import io.javaoperatorsdk.operator.api.config.ControllerConfiguration;
import io.javaoperatorsdk.operator.api.config.dependent.DependentResourceSpec;
import io.javaoperatorsdk.operator.api.config.informer.InformerConfiguration;
import io.javaoperatorsdk.operator.api.config.informer.InformerEventSourceConfiguration;
import io.javaoperatorsdk.operator.api.reconciler.EventSourceContext;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * Makes informer event sources that can start before any reconciler has registered them. That keeps
 * a standby's caches warm, and lets costly watches wait for their first use.
 */
final class InformerFactory {
  private final KubernetesClient client;
  private final ConfigurationService sdk;

  InformerFactory(KubernetesClient client) {
    this.client = client;
    this.sdk =
        ConfigurationService.newOverriddenConfigurationService(
            overrides ->
                overrides
                    .withKubernetesClient(client)
                    // So that a late event cannot undo our own write in the cache.
                    .withParseResourceVersions(true)
                    // An informer waits out an outage of the API server, or a missing CRD.
                    .withStopOnInformerErrorDuringStartup(false)
                    .withCacheSyncTimeout(Duration.ofDays(365)));
  }

  /**
   * An informer that has not started. Unless {@code selection} says otherwise, it watches all
   * objects of the kind, and their changes reconcile nothing.
   */
  <T extends HasMetadata, P extends HasMetadata> InformerCache<T, P> informer(
      Class<T> kind,
      Class<P> primary,
      Consumer<InformerEventSourceConfiguration.Builder<T>> selection) {
    InformerEventSourceConfiguration.Builder<T> builder =
        InformerEventSourceConfiguration.from(kind, primary)
            .withName(HasMetadata.getPlural(kind))
            .withWatchAllNamespaces()
            .withInformerListLimit(Informers.PAGE)
            .withSecondaryToPrimaryMapper(object -> Set.of());
    selection.accept(builder);
    var informer =
        new InformerCache<>(
            builder.build(),
            new EventSourceContext<>(null, new NoController<>(primary, sdk), client, primary));
    informer.setControllerConfiguration(new NoController<>(kind, sdk));
    return informer;
  }

  /** Starts each on a thread of its own. The future is complete once all have listed. */
  static CompletableFuture<Void> start(List<? extends InformerCache<?, ?>> informers) {
    return CompletableFuture.allOf(
        informers.stream()
            .map(informer -> CompletableFuture.runAsync(informer::start, InformerFactory::spawn))
            .toArray(CompletableFuture<?>[]::new));
  }

  private static void spawn(Runnable task) {
    var thread = new Thread(task, "informer-start");
    thread.setDaemon(true);
    thread.start();
  }

  /** An event source reads the SDK's settings through a controller's. */
  private record NoController<R extends HasMetadata>(Class<R> kind, ConfigurationService sdk)
      implements ControllerConfiguration<R> {
    @Override
    public ConfigurationService getConfigurationService() {
      return sdk;
    }

    @Override
    public InformerConfiguration<R> getInformerConfig() {
      return InformerConfiguration.builder(kind).buildForController();
    }

    @Override
    public String getAssociatedReconcilerClassName() {
      return "";
    }

    @Override
    public <C> C getConfigurationFor(DependentResourceSpec<?, R, C> spec) {
      throw new UnsupportedOperationException("An informer has no dependent resources");
    }
  }
}
