package dev.sojourn.cli.importing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.cli.input.Slo;
import io.fabric8.kubernetes.api.model.Quantity;
import java.util.List;
import java.util.Locale;

/** A Deployment, with the HorizontalPodAutoscaler that scales it, as a FunctionService. */
final class DeploymentImport {
  private static final int DEFAULT_MAX_REPLICAS = 100;

  private DeploymentImport() {}

  static boolean applies(JsonNode object) {
    return object.path("kind").asText().equals("Deployment");
  }

  static boolean scales(JsonNode hpa, JsonNode deployment) {
    return hpa.path("kind").asText().equals("HorizontalPodAutoscaler")
        && applies(hpa.at("/spec/scaleTargetRef"))
        && hpa.at("/spec/scaleTargetRef/name").equals(deployment.at("/metadata/name"))
        && namespace(hpa).equals(namespace(deployment));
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
    if (attach) {
      String name = deployment.at("/metadata/name").asText();
      // The Deployment's own Service usually has its name, and stays.
      draft.manifest.withObjectProperty("metadata").put("name", name + "-fn");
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
    String name = metric.findPath("name").asText(metric.path("type").asText());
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

  private static String namespace(JsonNode object) {
    return object.at("/metadata/namespace").asText("default");
  }
}
