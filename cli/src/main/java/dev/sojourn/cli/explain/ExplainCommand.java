package dev.sojourn.cli.explain;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.output.OutputOption;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.internal.KubeConfigUtils;
import java.nio.file.Files;
import java.nio.file.Path;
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
        "Tells why a function on a cluster has its replicas, where its pods went, and what would make it cheaper.",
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

  @Option(names = "--context", paramLabel = "NAME", description = "By default, the current one.")
  private @Nullable String context;

  @Option(
      names = "--kubeconfig",
      paramLabel = "FILE",
      description = "By default, the one that kubectl uses.")
  private @Nullable Path kubeconfig;

  @Mixin private OutputOption output = new OutputOption();

  @Override
  public void run() {
    String function =
        checked(name.replaceFirst("(?i)^(fn|functionservices?(\\.sojourn\\.dev)?)/", ""));
    Config config = config();
    String where =
        checked(
            requireNonNullElse(namespace, requireNonNullElse(config.getNamespace(), "default")));
    try (KubernetesClient client = new KubernetesClientBuilder().withConfig(config).build()) {
      FunctionService found =
          client.resources(FunctionService.class).inNamespace(where).withName(function).get();
      if (found == null) {
        throw new BadInputException(
            "there is no FunctionService " + function + " in namespace " + where);
      }
      Explanation explanation = Explanation.of(found, pods(client, found));
      output.print(explanation, explanation.text());
    } catch (KubernetesClientException e) {
      throw new IllegalStateException(
          "cannot read from " + config.getMasterUrl() + ": " + cause(e), e);
    }
  }

  private Config config() {
    if (kubeconfig != null && !Files.isRegularFile(kubeconfig)) {
      throw new BadInputException("cannot read " + kubeconfig + ": no such file");
    }
    Config config;
    try {
      config = kubeconfig == null ? Config.autoConfigure(context) : Config.empty();
      if (kubeconfig != null) {
        KubeConfigUtils.merge(config, context, KubeConfigUtils.parseConfig(kubeconfig.toFile()));
      }
    } catch (RuntimeException e) {
      throw new BadInputException("cannot read the kubeconfig: " + cause(e), e);
    }
    // The client would fall back on the current context, and so explain another cluster.
    if (context != null
        && config.getContexts().stream().noneMatch(known -> known.getName().equals(context))) {
      throw new BadInputException("the kubeconfig has no context named " + context);
    }
    if (config.getCurrentContext() == null
        && (kubeconfig != null || System.getenv("KUBERNETES_SERVICE_HOST") == null)) {
      throw new BadInputException(
          "no cluster is chosen; set KUBECONFIG, or give --kubeconfig or --context");
    }
    config.setRequestRetryBackoffLimit(1);
    return config;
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

  private static String cause(Throwable failure) {
    if (failure instanceof KubernetesClientException refused && refused.getStatus() != null) {
      return refused.getStatus().getMessage();
    }
    Throwable deeper = failure.getCause();
    return deeper != null
        ? cause(deeper)
        : requireNonNullElse(failure.getMessage(), "no connection");
  }
}
