package dev.sojourn.operator.cluster;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.Names;
import dev.sojourn.operator.objects.FunctionDeployment;
import dev.sojourn.operator.objects.Revision;
import dev.sojourn.reports.Arrivals;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Occupancy;
import dev.sojourn.reports.PodLoad;
import io.fabric8.kubernetes.api.model.OwnerReferenceBuilder;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.util.List;
import java.util.Map;

/** Functions, pods and reports for tests, all in the namespace {@code shop}. */
public final class Samples {
  public static final String TEMPLATE =
      "template: {spec: {containers: [{name: app, image: example/app:1}]}}";

  private Samples() {}

  /** A function with an SLO of 300 ms, and further fields of its spec as YAML. */
  public static FunctionService function(String name, int generation, String fields) {
    return new KubernetesSerialization()
        .unmarshal(
            "metadata: {namespace: shop, name: %s, uid: uid-%s, generation: %d}\nspec: {slo: {latency: 300ms}, %s}"
                .formatted(name, name, generation, fields),
            FunctionService.class);
  }

  public static Deployment deployment(FunctionService function) {
    return FunctionDeployment.of(function, Revision.of(function), null);
  }

  public static Pod readyPod(String name, Map<String, String> labels, String address) {
    return new PodBuilder()
        .withNewMetadata()
        .withNamespace("shop")
        .withName(name)
        .withLabels(labels)
        .endMetadata()
        .withNewSpec()
        .withNodeName("node-1")
        .endSpec()
        .withNewStatus()
        .withPhase("Running")
        .withPodIP(address)
        .withStartTime("2026-01-01T00:00:00Z")
        .addNewCondition()
        .withType("Ready")
        .withStatus("True")
        .endCondition()
        .endStatus()
        .build();
  }

  /** A ready pod of the Deployment {@code app}. */
  public static Pod appPod(String name) {
    Pod pod =
        readyPod(
            name, Map.of(Names.FUNCTION_LABEL, "app", "pod-template-hash", "5d4f"), "10.0.0.1");
    pod.getMetadata()
        .setOwnerReferences(List.of(new OwnerReferenceBuilder().withName("app-5d4f").build()));
    return pod;
  }

  public static Pod terminating(Pod pod) {
    return pod.edit()
        .editMetadata()
        .withDeletionTimestamp("2026-01-01T00:01:00Z")
        .endMetadata()
        .build();
  }

  /** A report in which the given numbers of requests were at pods and waiting throughout. */
  public static LoadReport load(
      double interval, int arrivals, int inFlight, int waiting, PodLoad... pods) {
    LoadReport idle = LoadReport.idle(interval);
    return new LoadReport(
        interval,
        new Arrivals(arrivals, 0, List.of(arrivals)),
        new Occupancy(inFlight, waiting, 0, inFlight + waiting, inFlight, waiting),
        idle.outcomes(),
        idle.service(),
        idle.batches(),
        List.of(pods));
  }

  /** A status in the released format, with a learned profile. */
  public static FunctionServiceStatus storedStatus() {
    return new KubernetesSerialization()
        .unmarshal(
            Samples.class.getResourceAsStream("/status-v1alpha1.yaml"),
            FunctionServiceStatus.class);
  }
}
