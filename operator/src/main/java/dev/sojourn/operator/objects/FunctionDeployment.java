package dev.sojourn.operator.objects;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sojourn.crds.FunctionService;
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
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds the Deployment that runs a function's pods. */
public final class FunctionDeployment {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** On the Deployment: a fingerprint of the template that the operator last gave it. */
  private static final String TEMPLATE_LABEL = Names.GROUP + "/template";

  /** For every gateway to hear that a pod is going. */
  private static final long NOTICE_SECONDS = 2;

  private static final long DEFAULT_GRACE_SECONDS = 30;

  private FunctionDeployment() {}

  /**
   * The replica count is left out: the scaling loop alone writes it. A new Deployment therefore
   * starts with one pod, which proves the template.
   *
   * @param scheduler Sojourn's scheduler, or null if none is installed
   */
  public static Deployment of(
      FunctionService function, Revision revision, @Nullable String scheduler) {
    PodTemplateSpec template = template(function, revision, scheduler);
    return new DeploymentBuilder()
        .withMetadata(
            Ownership.metadata(function, function.getMetadata().getName())
                // Not annotations, which kubectl rollout undo replaces with an earlier revision's.
                .addToLabels(Names.REVISION_LABEL, revision.name())
                .addToLabels(TEMPLATE_LABEL, Fingerprint.of(template))
                .build())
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
        .withTemplate(template)
        .endSpec()
        .build();
  }

  /** The revision that a Deployment is meant to hold, whatever someone has made of its template. */
  public static String revision(Deployment deployment) {
    PodTemplateSpec template = deployment.getSpec().getTemplate();
    return Stream.of(deployment.getMetadata(), template.getMetadata())
        .map(metadata -> metadata.getLabels().get(Names.REVISION_LABEL))
        .filter(Objects::nonNull)
        .findFirst()
        .orElseGet(() -> Fingerprint.of(template.getSpec()));
  }

  /** If so, and their templates differ, somebody else has changed one of them. */
  public static boolean sameTemplateWanted(Deployment one, Deployment other) {
    return Objects.equals(
        one.getMetadata().getLabels().get(TEMPLATE_LABEL),
        other.getMetadata().getLabels().get(TEMPLATE_LABEL));
  }

  /** The annotation that tells a template's serving container from sidecars injected later. */
  public static Map<String, String> servingContainer(PodSpec template) {
    String name = template.getContainers().get(ServingPort.of(template).container()).getName();
    return Map.of(Names.SERVING_CONTAINER_ANNOTATION, requireNonNullElse(name, ""));
  }

  private static PodTemplateSpec template(
      FunctionService function, Revision revision, @Nullable String scheduler) {
    // The builder turns explicit nulls into empty lists.
    PodTemplateSpec template =
        new PodTemplateSpecBuilder(JSON.convertValue(revision.template(), PodTemplateSpec.class))
            .editOrNewMetadata()
            .addToLabels(Ownership.selector(function))
            .addToLabels(Names.REVISION_LABEL, revision.name())
            .endMetadata()
            .build();
    PodSpec pod = template.getSpec();
    ServingPort serving = ServingPort.of(pod);
    Container container = pod.getContainers().get(serving.container());
    template.setMetadata(
        template.getMetadata().edit().addToAnnotations(servingContainer(pod)).build());
    prepareToServe(container, serving.port());
    delayShutdown(pod, container);
    if (!revision.nodeSelector().isEmpty()) {
      PoolNodes.confine(pod, revision.nodeSelector());
    }
    if (pod.getSchedulerName() == null
        && function.getSpec().placement().strategy() == Placement.Strategy.SMART_SPREAD) {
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
   * A pod that Sojourn removes has drained already. One that is evicted has not, so a sleep holds
   * SIGTERM back until the gateways have heard. Sidecars sleep too, as requests may need them.
   */
  private static void delayShutdown(PodSpec pod, Container serving) {
    pod.setTerminationGracePeriodSeconds(
        NOTICE_SECONDS
            + requireNonNullElse(pod.getTerminationGracePeriodSeconds(), DEFAULT_GRACE_SECONDS));
    if (hasStopHook(serving)) {
      return;
    }
    for (Container container : pod.getContainers()) {
      if (!hasStopHook(container)) {
        container.setLifecycle(
            new LifecycleBuilder(container.getLifecycle())
                .withNewPreStop()
                .withNewSleep(NOTICE_SECONDS)
                .endPreStop()
                .build());
      }
    }
  }

  private static boolean hasStopHook(Container container) {
    return container.getLifecycle() != null && container.getLifecycle().getPreStop() != null;
  }
}
