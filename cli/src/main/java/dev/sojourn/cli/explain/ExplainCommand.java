package dev.sojourn.cli.explain;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.input.ClusterOptions;
import dev.sojourn.cli.output.OutputOption;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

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
  @Parameters(paramLabel = "NAME", description = "The FunctionService.")
  private String name = "";

  @Option(
      names = {"-n", "--namespace"},
      paramLabel = "NAME",
      description = "By default, that of the context.")
  private @Nullable String namespace;

  @Mixin private ClusterOptions cluster = new ClusterOptions();
  @Mixin private OutputOption output = new OutputOption();

  @Override
  public void run() {
    String function =
        checked(name.replaceFirst("(?i)^(fn|functionservices?(\\.sojourn\\.dev)?)/", ""));
    KubernetesClient client = cluster.connect();
    try (client) {
      String where =
          checked(
              requireNonNullElse(namespace, requireNonNullElse(client.getNamespace(), "default")));
      FunctionService found =
          client.resources(FunctionService.class).inNamespace(where).withName(function).get();
      if (found == null) {
        throw new BadInputException(
            "there is no FunctionService " + function + " in namespace " + where);
      }
      Explanation explanation = Explanation.of(found, pods(client, found));
      output.print(explanation, explanation.text());
    } catch (KubernetesClientException e) {
      throw ClusterOptions.failure(client, e);
    }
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

  private static String checked(String name) {
    if (!name.matches("[a-z0-9][-a-z0-9]{0,62}")) {
      throw new BadInputException(
          "'" + name + "' is not a name: it has lower-case letters, digits and hyphens");
    }
    return name;
  }
}
