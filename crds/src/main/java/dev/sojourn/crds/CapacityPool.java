package dev.sojourn.crds;

import com.fasterxml.jackson.annotation.JsonClassDescription;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.AdditionalPrinterColumn;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Required;
import io.fabric8.kubernetes.client.CustomResource;
import io.fabric8.kubernetes.model.annotation.Group;
import io.fabric8.kubernetes.model.annotation.ShortNames;
import io.fabric8.kubernetes.model.annotation.Version;

/** CPU and memory that functions overbook, and whose idle part runs spot jobs. */
@Group(Names.GROUP)
@Version(Names.VERSION)
@ShortNames("pool")
@JsonClassDescription(
    "CPU and memory that functions share at a stated risk of overflow. Spot jobs run on what is idle.")
@AdditionalPrinterColumn(
    name = "Ready",
    jsonPath = ".status.conditions[?(@.type==\"Ready\")].status")
@AdditionalPrinterColumn(
    name = "Risk",
    jsonPath = ".spec.overflowRisk",
    type = AdditionalPrinterColumn.Type.NUMBER)
@AdditionalPrinterColumn(
    name = "Bound",
    jsonPath = ".status.overbooking.overflowBound",
    type = AdditionalPrinterColumn.Type.NUMBER)
@AdditionalPrinterColumn(
    name = "Observed",
    jsonPath = ".status.overbooking.observedOverflow",
    type = AdditionalPrinterColumn.Type.NUMBER)
@AdditionalPrinterColumn(
    name = "Gain",
    jsonPath = ".status.overbooking.gain",
    type = AdditionalPrinterColumn.Type.NUMBER)
@AdditionalPrinterColumn(
    name = "Age",
    jsonPath = ".metadata.creationTimestamp",
    type = AdditionalPrinterColumn.Type.DATE)
public final class CapacityPool extends CustomResource<CapacityPoolSpec, CapacityPoolStatus> {
  private static final long serialVersionUID = 1;

  @Override
  @Required
  @JsonPropertyDescription("What the pool holds, and who may use it.")
  public CapacityPoolSpec getSpec() {
    return super.getSpec();
  }

  @Override
  @Default("{\"observedGeneration\": -1}")
  @JsonPropertyDescription("Who is admitted, at what risk, and what a bid buys.")
  public CapacityPoolStatus getStatus() {
    return super.getStatus();
  }
}
