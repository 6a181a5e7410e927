package dev.sojourn.crds;

import com.fasterxml.jackson.annotation.JsonClassDescription;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.AdditionalPrinterColumn;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.Namespaced;
import io.fabric8.kubernetes.client.CustomResource;
import io.fabric8.kubernetes.model.annotation.Group;
import io.fabric8.kubernetes.model.annotation.ShortNames;
import io.fabric8.kubernetes.model.annotation.Version;

/** An HTTP function and the latency that it must deliver. */
@Group(Names.GROUP)
@Version(Names.VERSION)
@ShortNames("fn")
@JsonClassDescription("An HTTP function, scaled to deliver the latency it asks for.")
@ValidationRule(value = Rules.NAME, message = Rules.NAME_MESSAGE)
@AdditionalPrinterColumn(
    name = "Ready",
    jsonPath = ".status.conditions[?(@.type==\"Ready\")].status")
@AdditionalPrinterColumn(
    name = "Replicas",
    jsonPath = ".status.readyReplicas",
    type = AdditionalPrinterColumn.Type.INTEGER)
@AdditionalPrinterColumn(
    name = "Rate",
    jsonPath = ".status.decision.requestRate",
    type = AdditionalPrinterColumn.Type.NUMBER)
@AdditionalPrinterColumn(name = "Latency", jsonPath = ".status.decision.observedLatency")
@AdditionalPrinterColumn(name = "SLO", jsonPath = ".status.slo")
@AdditionalPrinterColumn(
    name = "Met",
    jsonPath = ".status.conditions[?(@.type==\"SloMet\")].status")
@AdditionalPrinterColumn(name = "Errors", jsonPath = ".status.decision.errors")
@AdditionalPrinterColumn(name = "URL", jsonPath = ".status.url")
@AdditionalPrinterColumn(
    name = "Age",
    jsonPath = ".metadata.creationTimestamp",
    type = AdditionalPrinterColumn.Type.DATE)
@AdditionalPrinterColumn(
    name = "Cause",
    jsonPath = ".status.conditions[?(@.type==\"SloMet\")].reason",
    priority = 1)
@AdditionalPrinterColumn(name = "Reason", jsonPath = ".status.decision.reason", priority = 1)
public final class FunctionService
    extends CustomResource<FunctionServiceSpec, FunctionServiceStatus> implements Namespaced {
  private static final long serialVersionUID = 1;

  @Override
  @Required
  @JsonPropertyDescription(
      "What the function is and what it must deliver. Sojourn never writes it.")
  public FunctionServiceSpec getSpec() {
    return super.getSpec();
  }

  @Override
  @Default("{\"observedGeneration\": -1}")
  @JsonPropertyDescription("What Sojourn has seen, decided and learned.")
  public FunctionServiceStatus getStatus() {
    return super.getStatus();
  }
}
