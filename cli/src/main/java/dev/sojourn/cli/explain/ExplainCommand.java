package dev.sojourn.cli.explain;

import dev.sojourn.cli.input.FunctionOptions;
import dev.sojourn.cli.output.OutputOption;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code sojourn explain}. It only reads. */
@Command(
    name = "explain",
    description =
        "Tells whether a function on a cluster meets its SLO, why it has its replicas, where its pods went, and what would make it cheaper.",
    footer = {
      "  sojourn explain thumbnails --namespace shop",
      "  kubectl sojourn explain thumbnails"
    })
public final class ExplainCommand implements Runnable {
  @Mixin private FunctionOptions function = new FunctionOptions();
  @Mixin private OutputOption output = new OutputOption();

  @Override
  public void run() {
    function.with(
        (client, found) -> {
          Explanation explanation = Explanation.of(found, pods(client, found));
          output.print(explanation, explanation.text());
        });
  }

  private static List<Pod> pods(KubernetesClient client, FunctionService function) {
    String namespace = function.getMetadata().getNamespace();
    var pods = client.pods().inNamespace(namespace);
    var attached = function.getSpec().workloadRef();
    if (attached == null) {
      return pods.withLabel(Names.FUNCTION_LABEL, function.getMetadata().getName())
          .list()
          .getItems();
    }
    Deployment deployment =
        client.apps().deployments().inNamespace(namespace).withName(attached.name()).get();
    return deployment == null
        ? List.of()
        : pods.withLabelSelector(deployment.getSpec().getSelector()).list().getItems();
  }
}
