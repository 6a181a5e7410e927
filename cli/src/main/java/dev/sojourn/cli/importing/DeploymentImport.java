package dev.sojourn.cli.importing;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.cli.input.Slo;
import dev.sojourn.crds.Durations;
import dev.sojourn.crds.Names;
import io.fabric8.kubernetes.api.model.Quantity;
import java.util.List;
import java.util.Locale;

/** A Deployment, with the HorizontalPodAutoscaler that scales it, as a FunctionService. */
final class DeploymentImport {
  private static final int DEFAULT_MAX_REPLICAS = 100;
  private static final double DEFAULT_TIMEOUT = 30;

  private DeploymentImport() {}

  /** Knative's and Sojourn's own Deployments are no workloads of the user's. */
  static boolean applies(JsonNode object) {
    return isDeployment(object)
        && object.at("/metadata/ownerReferences").findValuesAsText("apiVersion").stream()
            .noneMatch(
                owner ->
                    owner.startsWith(KnativeImport.API_GROUP)
                        || owner.startsWith(Names.GROUP + "/"));
  }

  /** An object that states no namespace goes to the one that the file is applied in. */
  static boolean scales(JsonNode hpa, JsonNode deployment) {
    JsonNode own = hpa.at("/metadata/namespace");
    JsonNode other = deployment.at("/metadata/namespace");
    return hpa.path("kind").asText().equals("HorizontalPodAutoscaler")
        && isDeployment(hpa.at("/spec/scaleTargetRef"))
        && hpa.at("/spec/scaleTargetRef/name").equals(deployment.at("/metadata/name"))
        && (!own.isTextual() || !other.isTextual() || own.equals(other));
  }

  /**
   * With {@code attach} the function refers to the Deployment; otherwise it copies its template.
   */
  static Draft of(ObjectNode deployment, List<ObjectNode> hpas, Slo slo, boolean attach) {
    Draft draft = new Draft(deployment, slo);
    if (hpas.size() > 1) {
      throw draft.refusal("more than one HorizontalPodAutoscaler scales it");
    }
    if (hpas.isEmpty()) {
      int replicas = draft.count("replicas", deployment.at("/spec/replicas"), 1);
      draft
          .scaling
          .put("minReplicas", replicas)
          .put("maxReplicas", Math.max(replicas, DEFAULT_MAX_REPLICAS));
      draft.leaveOut(
          "replicas " + replicas, "without an HPA it became minReplicas; lower that to save pods");
    } else {
      translate(hpas.get(0).path("spec"), draft);
    }
    String name = deployment.at("/metadata/name").asText();
    // An attached Deployment's own Service usually has its name, and stays.
    name(attach ? name + "-fn" : name, draft);
    listWhatTheGatewayAdds(deployment, slo, draft);
    if (attach) {
      draft.spec.putObject("workloadRef").put("name", name);
      draft.scaling.put("recommendOnly", true);
      draft.leaveOut(
          "control", "it only recommends, until you delete any HPA and remove recommendOnly");
    } else {
      draft.copyTemplate(deployment.at("/spec/template"));
      for (String field :
          List.of(
              "strategy",
              "minReadySeconds",
              "progressDeadlineSeconds",
              "revisionHistoryLimit",
              "paused")) {
        if (deployment.path("spec").hasNonNull(field)
            && !deployment.at("/spec/" + field).toString().equals("{}")) {
          draft.leaveOut("spec." + field, "Sojourn sets how its Deployment rolls out");
        }
      }
      draft.leaveOut(
          "the name",
          "Sojourn takes over no Deployment or Service; delete them first, rename the function, or use --attach");
    }
    return draft;
  }

  /** A Deployment's name may have dots or start with a digit, and a Service's may not. */
  private static void name(String wanted, Draft draft) {
    String name = wanted.replace('.', '-').replaceFirst("^(?=\\d)", "fn-");
    draft.manifest.withObjectProperty("metadata").put("name", name);
    if (!name.equals(wanted)) {
      draft.leaveOut("the name " + wanted, "no Service can have it, so it became " + name);
    }
  }

  private static void listWhatTheGatewayAdds(ObjectNode deployment, Slo slo, Draft draft) {
    double timeout = Math.max(DEFAULT_TIMEOUT, slo.latency());
    if (timeout > DEFAULT_TIMEOUT) {
      draft.spec.put("timeout", Durations.format(timeout));
    }
    draft.leaveOut(
        "no timeout",
        "an answer that has not begun after "
            + Durations.format(timeout)
            + " becomes a 504; see spec.timeout");
    if (deployment.at("/spec/template/spec/containers").findValues("containerPort").size() != 1) {
      draft.leaveOut(
          "the Service's choice of port",
          "requests go to the first container port named http, h2c or grpc, else to the first, else to 8080");
    }
  }

  private static void translate(JsonNode hpa, Draft draft) {
    for (JsonNode metric : hpa.path("metrics")) {
      translateMetric(metric, draft);
    }
    if (hpa.path("metrics").isEmpty()) {
      draft.leaveOut("metric cpu", "Sojourn scales to the SLO instead");
    }
    draft
        .scaling
        .put("minReplicas", draft.count("minReplicas", hpa.path("minReplicas"), 1))
        .put(
            "maxReplicas",
            draft.count("maxReplicas", hpa.path("maxReplicas"), DEFAULT_MAX_REPLICAS));
    if (hpa.hasNonNull("behavior")) {
      draft.leaveOut("the HPA's behavior", "Sojourn chooses how fast to scale");
    }
  }

  /** A custom metric's meaning is known only from its name, so the guess is listed. */
  private static void translateMetric(JsonNode metric, Draft draft) {
    JsonNode named = requireNonNullElse(metric.findValue("metric"), metric);
    String name = named.findPath("name").asText(metric.path("type").asText());
    JsonNode average = metric.at("/pods/target/averageValue");
    String words = name.toLowerCase(Locale.ROOT).replace('-', '_');
    String kind =
        words.matches(".*(requests?_per_second|request_rate).*|(.*_)?[rq]ps")
            ? "RequestRate"
            : words.matches(".*(concurren|in_?flight).*") ? "Concurrency" : "";
    if (average.isMissingNode() || kind.isEmpty() || draft.scaling.has("target")) {
      draft.leaveOut("metric " + name, "Sojourn scales on the requests that its gateway sees");
      return;
    }
    try {
      draft.target(kind, new Quantity(average.asText()).getNumericalAmount().doubleValue());
    } catch (IllegalArgumentException | ArithmeticException e) {
      throw draft.refusal(
          "averageValue must be a quantity such as 10 or 500m, not '" + average.asText() + "'");
    }
    draft.leaveOut(
        "the source of metric " + name,
        "it is taken to mean " + kind + ", as the gateway measures it");
  }

  private static boolean isDeployment(JsonNode object) {
    return object.path("kind").asText().equals("Deployment");
  }
}
