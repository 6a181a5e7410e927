package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.Names;
import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.readiness.Readiness;
import java.net.URI;
import java.util.List;
import java.util.stream.IntStream;

/** A FunctionService on the cluster, as its user sees it. */
final class DeployedFunction {
  private final TestNamespace namespace;
  private final String name;
  private Caller caller;

  DeployedFunction(TestNamespace namespace, String name) {
    this.namespace = namespace;
    this.name = name;
  }

  FunctionService resource() {
    return namespace
        .client()
        .resources(FunctionService.class)
        .inNamespace(namespace.name())
        .withName(name)
        .get();
  }

  FunctionServiceStatus status() {
    return resource().getStatus();
  }

  /** Waits until the condition has the status, for the spec as it now stands. */
  Condition awaitCondition(String type, String status) {
    FunctionService function =
        eventually(name + " " + type + "=" + status)
            .until(
                this::resource,
                seen ->
                    seen.getStatus() != null
                        && seen.getStatus().observedGeneration()
                            == seen.getMetadata().getGeneration()
                        && seen.getStatus()
                            .condition(type)
                            .filter(condition -> condition.getStatus().equals(status))
                            .isPresent());
    return function.getStatus().condition(type).orElseThrow();
  }

  void awaitReady() {
    awaitCondition("Ready", "True");
  }

  Deployment deployment() {
    return namespace
        .client()
        .apps()
        .deployments()
        .inNamespace(namespace.name())
        .withName(name)
        .get();
  }

  /** The pods that the Deployment is told to have. */
  int ordered() {
    return deployment().getSpec().getReplicas();
  }

  /** The gateways' port to which the function's Service leads. */
  int gatewayPort() {
    return Integer.parseInt(
        namespace.kubectl("get", "service", name, "-o", "jsonpath={.spec.ports[0].targetPort}"));
  }

  /** Starting and terminating ones too. */
  List<Pod> pods() {
    var pods = namespace.client().pods().inNamespace(namespace.name());
    return pods.withLabel(Names.FUNCTION_LABEL, name).list().getItems();
  }

  /** Those that take requests. */
  List<Pod> readyPods() {
    return pods().stream()
        .filter(pod -> !pod.isMarkedForDeletion() && Readiness.isPodReady(pod))
        .filter(pod -> !pod.getMetadata().getAnnotations().containsKey(Names.DRAINING_ANNOTATION))
        .toList();
  }

  void awaitReadyPods(int count) {
    eventually(count + " ready pods").untilAsserted(() -> assertThat(readyPods()).hasSize(count));
  }

  void awaitNoPods() {
    eventually("no pods").untilAsserted(() -> assertThat(pods()).isEmpty());
  }

  /** Merges YAML into the spec. */
  void change(String spec) {
    namespace.kubectl("patch", "fn", name, "--type", "merge", "--patch", "spec: {" + spec + "}");
  }

  /** Calls the function through its own Service, and so through its EndpointSlices. */
  Caller caller() {
    return caller;
  }

  /** Gives the function's Service one of the NodePorts that both kinds of cluster publish. */
  void publish() {
    publish("/", "");
  }

  /** The same, for a function that answers only such a request. */
  void publish(String path, String body) {
    int port =
        IntStream.rangeClosed(30080, 30083)
            .filter(this::takeNodePort)
            .findFirst()
            .orElseThrow(() -> new IllegalStateException("NodePorts 30080 to 30083 are in use"));
    caller = namespace.closeAfterTest(new Caller(URI.create("http://127.0.0.1:" + port)));
    eventually("kube-proxy to open the port")
        .until(() -> caller.call(path, body).join().succeeded());
  }

  private boolean takeNodePort(int port) {
    String patch = "spec: {type: NodePort, ports: [{port: 80, nodePort: " + port + "}]}";
    return Program.line("kubectl -n %s patch service %s -p %s", namespace.name(), name, patch)
            .exitCode()
        == 0;
  }
}
