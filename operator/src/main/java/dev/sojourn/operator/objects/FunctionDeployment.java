package dev.sojourn.operator.objects;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceSpec;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.Placement;
import dev.sojourn.crds.ServingPort;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.LifecycleBuilder;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.PodTemplateSpecBuilder;
import io.fabric8.kubernetes.api.model.ProbeBuilder;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.DeploymentBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds the Deployment that runs a function's pods. */
public final class FunctionDeployment {
  /** For every gateway to hear that a pod is going. */
  private static final long NOTICE_SECONDS = 2;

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
    PodTemplateSpec template = deployment.getSpec().getTemplate();
    String labelled = template.getMetadata().getLabels().get(Names.REVISION_LABEL);
    return labelled == null ? Fingerprint.of(template.getSpec()) : labelled;
  }

  /** The annotation that tells a template's serving container from sidecars injected later. */
  public static Map<String, String> servingContainer(PodSpec template) {
    String name = template.getContainers().get(ServingPort.of(template).container()).getName();
    return Map.of(Names.SERVING_CONTAINER_ANNOTATION, requireNonNullElse(name, ""));
  }

  private static PodTemplateSpec template(FunctionService function, @Nullable String scheduler) {
    FunctionServiceSpec spec = function.getSpec();
    // The builder turns explicit nulls into empty lists.
    PodTemplateSpec template =
        new PodTemplateSpecBuilder(spec.podTemplate())
            .editOrNewMetadata()
            .addToLabels(Ownership.selector(function))
            .addToLabels(Names.REVISION_LABEL, Fingerprint.of(requireNonNull(spec.template())))
            .endMetadata()
            .build();
    PodSpec pod = template.getSpec();
    ServingPort serving = ServingPort.of(pod);
    Container container = pod.getContainers().get(serving.container());
    template.setMetadata(
        template.getMetadata().edit().addToAnnotations(servingContainer(pod)).build());
    prepareToServe(container, serving.port());
    waitForRequestsOnShutdown(pod, container, spec.timeoutSeconds());
    if (pod.getSchedulerName() == null
        && spec.placement().strategy() == Placement.Strategy.SMART_SPREAD) {
      pod.setSchedulerName(scheduler);
    }
    return template;
  }

  private static void prepareToServe(Container container, int port) {
    if (container.getEnv() == null
        || container.getEnv().stream().noneMatch(variable -> "PORT".equals(variable.getName()))) {
      // First, so that later variables may refer to $(PORT).
      var variables = new ArrayList<>(List.of(new EnvVar("PORT", String.valueOf(port), null)));
      variables.addAll(requireNonNullElse(container.getEnv(), List.of()));
      container.setEnv(variables);
    }
    if (container.getReadinessProbe() == null) {
      container.setReadinessProbe(
          new ProbeBuilder()
              .withNewTcpSocket()
              .withNewPort(port)
              .endTcpSocket()
              .withPeriodSeconds(1)
              .build());
    }
  }

  /**
   * Many servers drop their requests on SIGTERM, so a sleep holds the signal back for as long as a
   * request may last. Sidecars sleep too, as the requests may need them. The kubelet cannot be made
   * to end the sleep early, so a function that drains by itself should bring a shorter hook.
   */
  private static void waitForRequestsOnShutdown(PodSpec pod, Container serving, double timeout) {
    long drain = (long) Math.ceil(timeout) + NOTICE_SECONDS;
    pod.setTerminationGracePeriodSeconds(
        drain + requireNonNullElse(pod.getTerminationGracePeriodSeconds(), DEFAULT_GRACE_SECONDS));
    if (hasStopHook(serving)) {
      return;
    }
    for (Container container : pod.getContainers()) {
      if (!hasStopHook(container)) {
        container.setLifecycle(
            new LifecycleBuilder(container.getLifecycle())
                .withNewPreStop()
                .withNewSleep(drain)
                .endPreStop()
                .build());
      }
    }
  }

  private static boolean hasStopHook(Container container) {
    return container.getLifecycle() != null && container.getLifecycle().getPreStop() != null;
  }
}
