package dev.sojourn.cli.input;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.FunctionService;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The name, namespace and cluster of a FunctionService, as a picocli mixin. */
public final class FunctionOptions {
  @Parameters(paramLabel = "NAME", description = "The FunctionService.")
  private String name = "";

  @Option(
      names = {"-n", "--namespace"},
      paramLabel = "NAME",
      description = "By default, that of the context.")
  private @Nullable String namespace;

  @Mixin private ClusterOptions cluster = new ClusterOptions();

  /** Reads the function, and hands it to {@code work} with a client that is open meanwhile. */
  public void with(BiConsumer<KubernetesClient, FunctionService> work) {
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
      work.accept(client, found);
    } catch (KubernetesClientException e) {
      throw ClusterOptions.failure(client, e);
    }
  }

  private static String checked(String name) {
    if (!name.matches("[a-z0-9][-a-z0-9]{0,62}")) {
      throw new BadInputException(
          "'" + name + "' is not a name: it has lower-case letters, digits and hyphens");
    }
    return name;
  }
}
