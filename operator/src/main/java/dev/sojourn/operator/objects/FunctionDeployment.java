package dev.sojourn.operator.objects;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceSpec;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.Placement;
import dev.sojourn.crds.ServingPort;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.Lifecycle;
import io.fabric8.kubernetes.api.model.LifecycleHandlerBuilder;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.PodTemplateSpecBuilder;
import io.fabric8.kubernetes.api.model.ProbeBuilder;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.DeploymentBuilder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds the Deployment that runs a function's pods. */
public final class FunctionDeployment {
  /**
   * On pods whose shutdown waits for their requests. The value is the grace period, in seconds,
   * that the template asked for after that.
   */
  public static final String SHUTDOWN_ANNOTATION = Names.GROUP + "/shutdown-seconds";

  /** For every gateway to hear that a pod is going. */
  private static final long NOTICE_SECONDS = 5;

  private static final long DEFAULT_GRACE_SECONDS = 30;

  private FunctionDeployment() {}

  /**
   * The replica count is left out: the scaling loop alone writes it. A new Deployment therefore
   * starts with one pod, which proves the template.
   *
   * @param scheduler Sojourn's scheduler, or null if none is installed
   * @throws IllegalArgumentException if the template is no pod template
   */
  public static Deployment of(FunctionService function, @Nullable String scheduler) {
    return new DeploymentBuilder()
        .withMetadata(Ownership.metadata(function, function.getMetadata().getName()).build())
        .withNewSpec()
        .withNewSelector()
        .withMatchLabels(Ownership.selector(function))
        .endSelector()
        .withRevisionHistoryLimit(2)
        .withNewStrategy()
        .withType("RollingUpdate")
        .withNewRollingUpdate()
        .withNewMaxUnavailable(0)
        .withNewMaxSurge("25%")
        .endRollingUpdate()
        .endStrategy()
        .withTemplate(template(function, scheduler))
        .endSpec()
        .build();
  }

  /** The revision of the user's template that a Deployment runs. */
  public static String revision(Deployment deployment) {
    return deployment
        .getSpec()
        .getTemplate()
        .getMetadata()
        .getLabels()
        .getOrDefault(Names.REVISION_LABEL, "");
  }

  private static PodTemplateSpec template(FunctionService function, @Nullable String scheduler) {
    FunctionServiceSpec spec = function.getSpec();
    // The builder turns explicit nulls into empty lists.
    PodTemplateSpec template =
        new PodTemplateSpecBuilder(spec.podTemplate())
            .editOrNewMetadata()
            .addToLabels(Ownership.selector(function))
            .addToLabels(Names.REVISION_LABEL, Fingerprint.of(spec.template()))
            .endMetadata()
            .build();
    PodSpec pod = template.getSpec();
    prepareToServe(pod);
    waitForRequestsOnShutdown(template, spec.timeoutSeconds());
    if (pod.getSchedulerName() == null
        && spec.placement().strategy() == Placement.Strategy.SMART_SPREAD) {
      pod.setSchedulerName(scheduler);
    }
    return template;
  }

  private static void prepareToServe(PodSpec pod) {
    ServingPort serving = ServingPort.of(pod);
    Container container = pod.getContainers().get(serving.container());
    if (container.getEnv() == null
        || container.getEnv().stream().noneMatch(variable -> "PORT".equals(variable.getName()))) {
      // First, so that later variables may refer to $(PORT).
      var variables =
          new ArrayList<>(List.of(new EnvVar("PORT", String.valueOf(serving.port()), null)));
      variables.addAll(requireNonNullElse(container.getEnv(), List.of()));
      container.setEnv(variables);
    }
    if (container.getReadinessProbe() == null) {
      container.setReadinessProbe(
          new ProbeBuilder()
              .withNewTcpSocket()
              .withNewPort(serving.port())
              .endTcpSocket()
              .withPeriodSeconds(1)
              .build());
    }
  }

  /**
   * Many servers drop their requests on SIGTERM, so a sleep holds the signal back for as long as a
   * request may last. Sidecars sleep too, as the requests may need them.
   */
  private static void waitForRequestsOnShutdown(PodTemplateSpec template, double timeout) {
    PodSpec pod = template.getSpec();
    long drain = (long) Math.ceil(timeout) + NOTICE_SECONDS;
    long shutdown =
        requireNonNullElse(pod.getTerminationGracePeriodSeconds(), DEFAULT_GRACE_SECONDS);
    pod.setTerminationGracePeriodSeconds(drain + shutdown);
    boolean ownHook = false;
    for (Container container : pod.getContainers()) {
      Lifecycle lifecycle = requireNonNullElse(container.getLifecycle(), new Lifecycle());
      if (lifecycle.getPreStop() == null) {
        lifecycle.setPreStop(new LifecycleHandlerBuilder().withNewSleep(drain).build());
        container.setLifecycle(lifecycle);
      } else {
        ownHook = true;
      }
    }
    if (!ownHook) {
      template.setMetadata(
          template
              .getMetadata()
              .edit()
              .addToAnnotations(SHUTDOWN_ANNOTATION, String.valueOf(shutdown))
              .build());
    }
  }
}
