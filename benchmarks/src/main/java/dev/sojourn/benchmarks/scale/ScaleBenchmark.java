package dev.sojourn.benchmarks.scale;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.sojourn.benchmarks.Markdown;
import dev.sojourn.benchmarks.ProcessUse;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.Names;
import dev.sojourn.runtime.SharedToken;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.ObjectMetaBuilder;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Runs the operator with each given number of functions, first all idle, then a fifth of them under
 * changing load. Run it from the repository's root, with etcd and kube-apiserver on the PATH.
 */
public final class ScaleBenchmark {
  private static final String NAMESPACE = "default";
  private static final String WRITES = "sojourn_operator_api_writes_total";

  private static final Map<String, String> GATEWAYS =
      Map.of("gateway-a", "127.0.0.4", "gateway-b", "127.0.0.5");

  private final Map<String, String> figures = new LinkedHashMap<>();
  private final ApiServer server;
  private final KubernetesClient client;

  private ScaleBenchmark(ApiServer server, KubernetesClient client) {
    this.server = server;
    this.client = client;
  }

  public static void main(String[] args)
      throws IOException, InterruptedException, GeneralSecurityException {
    // Without a configuration, the client would log each call among the figures.
    System.setProperty("logback.configurationFile", "logback-operator.xml");
    for (String count : args.length == 0 ? List.of("100", "1000") : List.of(args)) {
      Path folder = Files.createTempDirectory("sojourn-scale");
      try (var server = new ApiServer(folder);
          KubernetesClient client = server.start()) {
        var benchmark = new ScaleBenchmark(server, client);
        benchmark.run(Integer.parseInt(count));
        System.out.println(Markdown.header("Functions", count));
        benchmark.figures.forEach(
            (name, value) -> System.out.println(Markdown.row(List.of(name, value))));
      }
      try (Stream<Path> files = Files.walk(folder)) {
        files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      }
    }
  }

  private void run(int count) throws IOException, InterruptedException {
    List<String> names = IntStream.range(0, count).mapToObj(i -> "function-" + i).toList();
    List<String> busy = names.subList(0, count / 5);
    populate(names, busy);
    long start = System.nanoTime();
    double serverBefore = server.cpuSeconds();
    try (var first = gateway("gateway-a");
        var second = gateway("gateway-b");
        var operator = new OperatorProcess(server.kubeconfig(), NAMESPACE)) {
      Waiting.until(
          "every status",
          () -> operator.scrape().sum(WRITES + "{kind=\"FunctionService\"") >= count);
      // A write is counted when it starts, so only the server can say that all have ended.
      Waiting.until("every function", () -> countWhose(ScaleBenchmark::isReconciled) == count);
      show("From process start to all reconciled", "%.1f s", (System.nanoTime() - start) / 1e9);
      show("Operator's CPU until then", "%.1f s", ProcessUse.cpuSeconds(operator.process));
      show("API server's and etcd's CPU until then", "%.1f s", server.cpuSeconds() - serverBefore);

      measure("Idle", operator, 25, 15);
      first.load(NAMESPACE, busy);
      second.load(NAMESPACE, busy);
      measure("Loaded", operator, 20, 30);
      long learned = countWhose(status -> status.profile() != null);
      if (learned != busy.size()) {
        throw new IllegalStateException(learned + " functions are learned, not " + busy.size());
      }
      show("Peak resident memory", "%.0f MiB", ProcessUse.peakMebibytes(operator.process));
    }
  }

  private void measure(String phase, OperatorProcess operator, int settle, int seconds)
      throws InterruptedException {
    TimeUnit.SECONDS.sleep(settle);
    var before = operator.scrape();
    double cpu = ProcessUse.cpuSeconds(operator.process);
    TimeUnit.SECONDS.sleep(seconds);
    show(phase + ": cores", "%.3f", (ProcessUse.cpuSeconds(operator.process) - cpu) / seconds);
    var after = operator.scrape();
    Function<String, Double> growth = series -> after.sum(series) - before.sum(series);
    double decisions = growth.apply("sojourn_operator_decisions_total");
    show(phase + ": API writes a second", "%.1f", growth.apply(WRITES) / seconds);

    figures.put(
        phase + ": decisions more than 2 s after the last",
        Markdown.cell(
            "%.0f of %.0f", growth.apply("sojourn_operator_late_decisions_total"), decisions));
  }

  private long countWhose(Predicate<FunctionServiceStatus> test) {
    return client.resources(FunctionService.class).inNamespace(NAMESPACE).list().getItems().stream()
        .map(FunctionService::getStatus)
        .filter(status -> status != null && test.test(status))
        .count();
  }

  private static boolean isReconciled(FunctionServiceStatus status) {
    return status
        .condition("Ready")
        .filter(ready -> ready.getReason().matches("RollingOut|Serving"))
        .isPresent();
  }

  private void populate(List<String> names, List<String> busy) throws IOException {
    try (Stream<Path> definitions = Files.list(Path.of("charts/sojourn/files"))) {
      for (Path definition :
          definitions.filter(file -> file.toString().endsWith(".sojourn.dev-v1.yml")).toList()) {
        client.resource(Files.readString(definition)).create();
      }
    }
    Waiting.until(
        "the CRD",
        () -> client.resources(FunctionService.class).inNamespace(NAMESPACE).list() != null);
    names.parallelStream()
        .forEach(
            name ->
                client
                    .resource(
                        client
                            .getKubernetesSerialization()
                            .unmarshal(
                                """
        metadata: {name: %s, namespace: %s}
        spec:
          slo: {latency: 500ms}
          template: {spec: {containers: [{name: app, image: example/app:1}]}}
        """
                                    .formatted(name, NAMESPACE),
                                FunctionService.class))
                    .create());
    busy.parallelStream()
        .forEach(
            name ->
                IntStream.range(0, BusyFunction.PODS)
                    .forEach(i -> pod(replica(name, i), "127.0.0.6", "True")));
    // Unready, as an EndpointSlice may not list a loopback address. They are heard all the same.
    GATEWAYS.forEach(
        (name, address) -> pod(metadata(name, Names.GATEWAY_LABELS).build(), address, "False"));
  }

  /** The operator tells a Deployment's pods by their ReplicaSet's name. */
  private static ObjectMeta replica(String function, int index) {
    return metadata(
            function + "-" + index,
            Map.of(Names.FUNCTION_LABEL, function, "pod-template-hash", "h"))
        .addNewOwnerReference()
        .withApiVersion("apps/v1")
        .withKind("ReplicaSet")
        .withName(function + "-h")
        .withUid(function)
        .withController(true)
        .endOwnerReference()
        .build();
  }

  private static ObjectMetaBuilder metadata(String name, Map<String, String> labels) {
    return new ObjectMetaBuilder().withNamespace(NAMESPACE).withName(name).withLabels(labels);
  }

  private void pod(ObjectMeta metadata, String address, String ready) {
    Pod pod =
        client
            .resource(
                new PodBuilder()
                    .withMetadata(metadata)
                    .withNewSpec()
                    .addNewContainer()
                    .withName("app")
                    .withImage("example/app:1")
                    .endContainer()
                    .endSpec()
                    .build())
            .create();
    client
        .resource(
            pod.edit()
                .editStatus()
                .withPhase("Running")
                .withPodIP(address)
                .addNewCondition()
                .withType("Ready")
                .withStatus(ready)
                .endCondition()
                .endStatus()
                .build())
        .updateStatus();
  }

  private StandInGateway gateway(String name) throws IOException {
    return new StandInGateway(name, requireNonNull(GATEWAYS.get(name)), this::token);
  }

  private SharedToken token() {
    String encoded =
        client.secrets().inNamespace(NAMESPACE).withName("token").require().getData().get("token");
    return new SharedToken(new String(Base64.getDecoder().decode(encoded), UTF_8));
  }

  private void show(String name, String format, double value) {
    figures.put(name, Markdown.cell(format, value));
  }
}
