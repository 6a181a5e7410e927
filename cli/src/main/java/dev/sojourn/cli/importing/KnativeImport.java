package dev.sojourn.cli.importing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.cli.input.Slo;
import dev.sojourn.crds.Durations;
import java.util.List;
import java.util.regex.Pattern;

/** A Knative Service as a FunctionService. */
final class KnativeImport {
  static final String API_GROUP = "serving.knative.dev/";

  private static final int DEFAULT_TIMEOUT = 300;
  private static final int DEFAULT_PORT = 8080;
  private static final Pattern BOOKKEEPING =
      Pattern.compile("client\\..*|serving\\.knative\\.dev/(creator|lastModifier)");

  private KnativeImport() {}

  static boolean applies(JsonNode object) {
    return object.path("kind").asText().equals("Service")
        && object.path("apiVersion").asText().startsWith(API_GROUP);
  }

  static Draft of(ObjectNode service, Slo slo) {
    Draft draft = new Draft(service, slo);
    JsonNode template = service.at("/spec/template");
    JsonNode revision = template.path("spec");
    // Sojourn's timeout is for the start of the response.
    int whole = draft.count("timeoutSeconds", revision.path("timeoutSeconds"), 0);
    int start =
        draft.count("responseStartTimeoutSeconds", revision.path("responseStartTimeoutSeconds"), 0);
    draft.spec.put(
        "timeout", Durations.format(start > 0 ? start : whole > 0 ? whole : DEFAULT_TIMEOUT));
    if (start > 0 && whole > 0) {
      draft.leaveOut(
          "timeoutSeconds " + whole, "the timeout is that of responseStartTimeoutSeconds");
    }
    if (revision.path("idleTimeoutSeconds").asInt() > 0) {
      draft.leaveOut("idleTimeoutSeconds", "there is no setting for pauses within a response");
    }
    new KnativeScaling(template.at("/metadata/annotations"), draft)
        .translate(draft.count("containerConcurrency", revision.path("containerConcurrency"), 0));
    ObjectNode pod = draft.copyTemplate(template);
    pod.remove(
        List.of(
            "containerConcurrency",
            "timeoutSeconds",
            "responseStartTimeoutSeconds",
            "idleTimeoutSeconds"));
    completeContainers(pod);
    listOtherSettings(service, draft);
    return draft;
  }

  /** Knative fills in names and ports that a plain pod must state. */
  private static void completeContainers(ObjectNode pod) {
    for (String field : List.of("containers", "initContainers")) {
      int index = 0;
      for (JsonNode node : pod.path(field)) {
        if (node instanceof ObjectNode container) {
          if (container.path("name").asText("").isEmpty()) {
            container.put(
                "name",
                (field.equals("containers") ? "user-container" : "init-container")
                    + (index == 0 ? "" : "-" + index));
          }
          completePorts(container);
        }
        index++;
      }
    }
  }

  private static void completePorts(ObjectNode container) {
    int declared = container.at("/ports/0/containerPort").asInt();
    int port = declared == 0 ? DEFAULT_PORT : declared;
    if (container.at("/ports/0") instanceof ObjectNode first) {
      first.put("containerPort", port);
      if (first.path("name").asText().equals("http1")) {
        first.put("name", "http");
      }
    }
    for (String probe : List.of("readinessProbe", "livenessProbe", "startupProbe")) {
      for (String kind : List.of("httpGet", "tcpSocket", "grpc")) {
        if (container.path(probe).path(kind) instanceof ObjectNode action
            && action.path("port").asText("0").matches("0|http1")) {
          action.put("port", port);
        }
      }
    }
  }

  private static void listOtherSettings(ObjectNode service, Draft draft) {
    for (String path :
        List.of(
            "/metadata/annotations",
            "/metadata/labels",
            "/spec/template/metadata/annotations",
            "/spec/template/metadata/labels")) {
      for (var entry : service.at(path).properties()) {
        String key = entry.getKey();
        boolean scaling = key.startsWith(KnativeScaling.PREFIX);
        boolean translated = scaling && path.equals("/spec/template/metadata/annotations");
        if (key.contains(".knative.dev/") && !translated && !BOOKKEEPING.matcher(key).matches()) {
          draft.leaveOut(
              key,
              scaling
                  ? "Knative too reads it only from the template's annotations"
                  : "it is Knative's own");
        }
      }
    }
    JsonNode traffic = service.at("/spec/traffic");
    if (traffic.size() > 1 || traffic.path(0).has("revisionName") || traffic.path(0).has("tag")) {
      draft.leaveOut(
          "spec.traffic",
          "all requests go to the one template; split them at an Ingress or a Gateway");
    }
    draft.leaveOut(
        "Knative's URL and its K_* variables",
        "the function has a Service inside the cluster, and callers outside need an Ingress");
    draft.leaveOut(
        "the name",
        "Knative's own Service has it; delete the Knative Service first, or rename the function");
  }
}
