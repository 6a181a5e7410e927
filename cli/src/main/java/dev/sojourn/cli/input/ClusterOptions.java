package dev.sojourn.cli.input;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.internal.KubeConfigUtils;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose a cluster as kubectl's do, as a picocli mixin. */
public final class ClusterOptions {
  @Option(names = "--context", paramLabel = "NAME", description = "By default, the current one.")
  private @Nullable String context;

  @Option(
      names = "--kubeconfig",
      paramLabel = "FILE",
      description = "By default, the one that kubectl uses.")
  private @Nullable Path kubeconfig;

  /** Refuses if no cluster is chosen, where the client by itself would guess an address. */
  public KubernetesClient connect() {
    // The cluster may run a later release, whose objects have further fields.
    var json = new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
    return new KubernetesClientBuilder()
        .withConfig(config())
        .withKubernetesSerialization(new KubernetesSerialization(json, true))
        .build();
  }

  /** To throw when a call of the client fails. */
  public static IllegalStateException failure(KubernetesClient client, Exception failure) {
    return new IllegalStateException(
        "cannot use the cluster at " + client.getMasterUrl() + ": " + cause(failure), failure);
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
    // The client would fall back on the current context, and so use another cluster.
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
