package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A function from kubectl apply to kubectl delete. */
class LifecycleIT {
  private static final SampleFunction HELLO =
      SampleFunction.named("hello", "slo: {latency: 1s, percentile: 99.9}");

  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  @Test
  void theExampleBecomesReadyAndAnswersAtItsUrl() {
    namespace.kubectl("apply", "--filename", "../examples/thumbnails.yaml");
    var function = new DeployedFunction(namespace, "thumbnails");
    function.awaitReady();

    String url = "http://thumbnails." + namespace.name();
    assertThat(namespace.kubectl("get", "fn"))
        .containsSubsequence("READY", "REPLICAS", "RATE", "LATENCY", "SLO", "URL")
        .containsSubsequence("thumbnails", "True", "300ms@95", url);

    // Busybox's resolver does not search the cluster's domains for a name with a dot.
    String fetch =
        "until wget -qO /png " + url + ".svc.cluster.local; do sleep 1; done; head -c 4 /png";
    namespace.kubectl(
        "run",
        "client",
        "--image=localhost/busybox:local",
        "--restart=Never",
        "--command",
        "--",
        "sh",
        "-c",
        fetch);
    namespace.kubectl(
        "wait", "pod/client", "--for=jsonpath={.status.phase}=Succeeded", "--timeout=2m");
    assertThat(namespace.kubectl("logs", "client")).endsWith("PNG");
  }

  @Test
  void deletingAFunctionLeavesNothing() {
    namespace.deploy(HELLO);
    String[] owned = {
      "get",
      "deployments,replicasets,controllerrevisions,pods,services,endpointslices",
      "-o",
      "name"
    };
    assertThat(namespace.kubectl(owned))
        .contains("deployment.apps/hello", "pod/hello-", "service/hello", "endpointslice");

    namespace.kubectl("delete", "fn", "hello");

    eventually("an empty namespace")
        .untilAsserted(() -> assertThat(namespace.kubectl(owned)).isEmpty());
  }

  @Test
  void aMisspeltTemplateStallsUntilItIsMended() {
    namespace.apply(HELLO.manifest().replace("env:", "enviroment:"));
    var function = new DeployedFunction(namespace, "hello");

    assertThat(function.awaitCondition("Stalled", "True").getMessage()).contains("enviroment");
    eventually("a warning")
        .untilAsserted(
            () ->
                assertThat(namespace.kubectl("events", "--types=Warning")).contains("enviroment"));

    namespace.apply(HELLO.manifest());
    function.awaitReady();
  }

  @Test
  void brokenFunctionsHarmNoOther() {
    Traffic traffic = namespace.deploy(HELLO).caller().sustain(5);
    String sound = SampleFunction.named("NAME", "slo: {latency: 1s}").manifest();
    Map<String, String> broken =
        Map.of(
            "misspelt", sound.replace("env:", "enviroment:"),
            "misshapen", sound.replace("[{containerPort: 8080}]", "many"),
            "crashing", sound.replace("[java,", "['false',"));

    broken.forEach((name, manifest) -> namespace.apply(manifest.replace("NAME", name)));
    broken
        .keySet()
        .forEach(name -> new DeployedFunction(namespace, name).awaitCondition("Stalled", "True"));

    var hello = new DeployedFunction(namespace, "hello");
    hello.change("scaling: {minReplicas: 2, maxReplicas: 2}");
    hello.awaitReadyPods(2);
    traffic.finishWithoutFailure();
  }

  @Test
  void anObjectOfTheSameNameIsNeitherTakenOverNorDeleted() {
    namespace.kubectl("create", "service", "clusterip", "hello", "--tcp=80:8080");
    String before = namespace.kubectl("get", "service", "hello", "-o", "yaml");

    namespace.apply(HELLO.manifest());

    var stalled = new DeployedFunction(namespace, "hello").awaitCondition("Stalled", "True");
    assertThat(stalled.getMessage()).contains("Service", "hello");
    namespace.kubectl("delete", "fn", "hello", "--cascade=foreground");
    assertThat(namespace.kubectl("get", "service", "hello", "-o", "yaml")).isEqualTo(before);
  }
}
