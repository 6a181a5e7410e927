package dev.sojourn.e2e;

import static org.awaitility.Awaitility.await;

import dev.sojourn.crds.FunctionService;
import io.fabric8.kubernetes.api.model.NamespaceBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A new namespace for each test, in the cluster that KUBECONFIG names. */
final class TestNamespace implements BeforeEachCallback, AfterEachCallback {
  private final List<AutoCloseable> toClose = new ArrayList<>();
  private KubernetesClient client;
  private String name;

  /** Waits long enough for a starved two-core machine; a test that passes does not wait it out. */
  static ConditionFactory eventually(String what) {
    return await(what).atMost(Duration.ofMinutes(3)).pollInterval(Duration.ofMillis(300));
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    if (System.getenv("KUBECONFIG") == null) {
      throw new IllegalStateException("Set KUBECONFIG to a throw-away cluster, as e2e/test does");
    }
    client = new KubernetesClientBuilder().build();
    var namespace =
        new NamespaceBuilder().withNewMetadata().withGenerateName("e2e-").endMetadata().build();
    name = client.resource(namespace).create().getMetadata().getName();
    eventually("the default service account")
        .until(() -> client.serviceAccounts().inNamespace(name).withName("default").get() != null);
  }

  @Override
  public void afterEach(ExtensionContext context) throws Exception {
    try {
      if (context.getExecutionException().isPresent()) {
        printDiagnosis();
      }
      // Last first, so that what was changed twice ends as it began.
      Collections.reverse(toClose);
      for (AutoCloseable closeable : toClose) {
        closeable.close();
      }
    } finally {
      client.resources(FunctionService.class).inNamespace(name).delete();
      // At once, to free their NodePorts and their share of the machine for the next test.
      client.services().inNamespace(name).delete();
      client.apps().deployments().inNamespace(name).delete();
      client.pods().inNamespace(name).withGracePeriod(1).delete();
      client.namespaces().withName(name).delete();
      client.close();
    }
  }

  KubernetesClient client() {
    return client;
  }

  String name() {
    return name;
  }

  /** Runs kubectl in this namespace and returns what it printed. */
  String kubectl(String... arguments) {
    var command = new ArrayList<>(List.of("kubectl", "--namespace", name));
    command.addAll(List.of(arguments));
    return Program.run(command, "").output();
  }

  /** Returns what kubectl printed. */
  String apply(String manifest) {
    return Program.run(
            List.of("kubectl", "--namespace", name, "apply", "--filename", "-"), manifest)
        .output();
  }

  /** Asks the API server whether it would create these in this namespace. */
  Program dryRun(String manifests) {
    return Program.run(
        List.of("kubectl", "-n", name, "create", "--dry-run=server", "-f", "-"), manifests);
  }

  /** Applies a function, waits until it is ready, and publishes it on this machine. */
  DeployedFunction deploy(SampleFunction function) {
    return deploy(function.name(), function.manifest());
  }

  DeployedFunction deploy(String function, String manifest) {
    var deployed = new DeployedFunction(this, function);
    apply(manifest);
    deployed.awaitReady();
    deployed.publish();
    return deployed;
  }

  <T extends AutoCloseable> T closeAfterTest(T closeable) {
    toClose.add(closeable);
    return closeable;
  }

  private void printDiagnosis() {
    for (String arguments :
        List.of(
            "get functionservices --output yaml --namespace " + name,
            "get deployments,replicasets,pods,services,endpointslices,events --output wide --namespace "
                + name,
            "get pods --output wide --namespace " + Installation.NAMESPACE,
            "logs --selector app.kubernetes.io/name=sojourn --all-containers --prefix --tail 25 --namespace "
                + Installation.NAMESPACE)) {
      System.out.println(Program.line("kubectl " + arguments).printed());
    }
  }
}
