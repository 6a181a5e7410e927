package dev.sojourn.operator.cluster;

import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.ConfigBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.javaoperatorsdk.operator.Operator;
import io.javaoperatorsdk.operator.api.reconciler.DefaultContext;
import io.javaoperatorsdk.operator.api.reconciler.Reconciler;
import io.javaoperatorsdk.operator.processing.Controller;
import java.time.Duration;
import java.util.Optional;

/** The SDK's contexts for one reconciler, whose operator never starts. */
public final class Contexts<P extends HasMetadata> {
  private static final KubernetesClient NEVER_CALLED =
      new KubernetesClientBuilder()
          .withConfig(new ConfigBuilder(Config.empty()).withMasterUrl("http://127.0.0.1").build())
          .build();

  private final Reconciler<P> reconciler;
  private final Controller<P> controller;

  public Contexts(Reconciler<P> reconciler) {
    this.reconciler = reconciler;
    this.controller =
        (Controller<P>)
            new Operator(overrides -> overrides.withKubernetesClient(NEVER_CALLED))
                .register(reconciler);
  }

  /** Gives the delay after which the reconciler asked to be run again. */
  public Optional<Duration> reconcile(P resource) {
    try {
      return reconciler
          .reconcile(resource, new DefaultContext<>(null, controller, resource, false, false))
          .getScheduleDelay()
          .map(Duration::ofMillis);
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }
}
