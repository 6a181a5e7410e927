package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.RolloutStatus;
import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.informers.ResourceEventHandler;
import io.fabric8.kubernetes.client.readiness.Readiness;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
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

  /** Waits until the rollout is in one of the phases, for the spec as it now stands. */
  RolloutStatus awaitPhase(String... phases) {
    return eventually(name + " in phase " + List.of(phases))
        .until(
            this::resource,
            seen ->
                seen.getStatus().observedGeneration() == seen.getMetadata().getGeneration()
                    && List.of(phases).contains(seen.getStatus().rollout().phase()))
        .getStatus()
        .rollout();
  }

  /** Waits until the Deployment runs the sample's {@code REVISION}, and no other pod is left. */
  void awaitRolledOut(String revision) {
    eventually("the Deployment to run " + revision)
        .untilAsserted(
            () -> {
              Deployment deployment = deployment();
              assertThat(deployment).isNotNull();
              assertThat(revisionOf(deployment.getSpec().getTemplate().getSpec()))
                  .isEqualTo(revision);
              assertThat(deployment.getSpec().getPaused()).isNull();
              assertThat(pods())
                  .hasSize(deployment.getSpec().getReplicas())
                  .allMatch(pod -> revisionOf(pod.getSpec()).equals(revision));
            });
  }

  static String revisionOf(PodSpec pod) {
    return pod.getContainers().get(0).getEnv().stream()
        .filter(variable -> variable.getName().equals("REVISION"))
        .map(EnvVar::getValue)
        .findFirst()
        .orElse("");
  }

  /** Until the test ends, collects the name of each pod that appears, with its {@code REVISION}. */
  Map<String, String> recordPods() {
    Map<String, String> seen = new ConcurrentHashMap<>();
    namespace.closeAfterTest(
        namespace
            .client()
            .pods()
            .inNamespace(namespace.name())
            .withLabel(Names.FUNCTION_LABEL, name)
            .inform(
                new ResourceEventHandler<>() {
                  @Override
                  public void onAdd(Pod pod) {
                    seen.put(pod.getMetadata().getName(), revisionOf(pod.getSpec()));
                  }

                  @Override
                  public void onUpdate(Pod before, Pod pod) {}

                  @Override
                  public void onDelete(Pod pod, boolean lastStateUnknown) {}
                }));
    return seen;
  }

  List<String> podNames() {
    return pods().stream().map(pod -> pod.getMetadata().getName()).sorted().toList();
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
