package dev.sojourn.cli.demo;

import dev.sojourn.cli.demo.ClusterScript.Result;
import dev.sojourn.cli.input.StopSignal;
import dev.sojourn.cli.output.TextTable;
import dev.sojourn.crds.FunctionService;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The function on the throw-away cluster. A cluster that was up already is left up. */
final class ClusterVenue implements Venue {
  private static final String NAMESPACE = "sojourn-demo";
  private static final int FIRST_NODE_PORT = 30_080;
  private static final int LAST_NODE_PORT = 30_083;
  private static final int PATIENCE_SECONDS = 120;

  private final ClusterScript script = ClusterScript.find();
  private final String manifest;
  private final String name;
  private final Narrator narrator;
  private final StopSignal stop;
  private boolean startedCluster;
  private boolean applied;
  private @Nullable ClusterWatch watch;

  ClusterVenue(String manifest, FunctionService function, Narrator narrator, StopSignal stop) {
    this.manifest = manifest;
    this.name = function.getMetadata().getName();
    this.narrator = narrator;
    this.stop = stop;
  }

  /**
   * Says what will be installed. At a terminal, returns whether the user agrees to a new cluster.
   */
  static boolean announce(Narrator narrator, boolean agreed) {
    ClusterScript script = ClusterScript.find();
    boolean running = script.ask("running").succeeded();
    narrator.say(
        running
            ? "The throw-away cluster is up already. The demo uses it, and leaves it up."
            : "The demo starts this cluster, and takes it down at the end:\n"
                + script.ask("plan").output());
    narrator.say(
        "On it go Sojourn's Helm chart (namespace sojourn-system) and one function (namespace "
            + NAMESPACE
            + ").\nYour own kubeconfig is neither read nor changed.\n");
    if (running || agreed) {
      return true;
    }
    return Optional.ofNullable(System.console())
        .map(
            console ->
                String.valueOf(console.readLine("Go on? [y/N] ")).matches("(?i)\\s*y(es)?\\s*"))
        .orElse(true);
  }

  @Override
  public String description() {
    return "on a real Kubernetes cluster, installed with Helm and applied with kubectl";
  }

  @Override
  public Optional<String> open() {
    if (!script.ask("running").succeeded()) {
      startedCluster = true;
      narrator.say("Starting the cluster: e2e/cluster up");
      script.perform("up", stop);
    }
    if (!stop.raised()) {
      narrator.say("Building the images, then: helm upgrade --install sojourn charts/sojourn");
      script.perform("deploy", stop);
    }
    if (stop.raised()) {
      return Optional.empty();
    }
    narrator.say(
        "\nkubectl apply --namespace " + NAMESPACE + " --filename -\n" + manifest.indent(2));
    applied = true;
    kubectl(
        "apiVersion: v1\nkind: Namespace\nmetadata: {name: " + NAMESPACE + "}",
        "apply",
        "--filename=-");
    kubectl(manifest, "apply", "--filename=-");
    watch = new ClusterWatch(script.kubeconfig(), NAMESPACE, name, narrator);
    kubectl(
        "", "wait", "--for=condition=Ready", "fn/" + name, "--timeout=" + PATIENCE_SECONDS + "s");
    return stop.raised() ? Optional.empty() : Optional.of("http://127.0.0.1:" + publish());
  }

  @Override
  public Optional<TextTable> placements() {
    return Optional.ofNullable(watch).map(ClusterWatch::placements);
  }

  @Override
  public void close() {
    if (watch != null) {
      watch.close();
    }
    Result result = new Result(true, "");
    if (startedCluster) {
      narrator.say("Taking the cluster down.");
      result = script.ask("down");
    } else if (applied) {
      narrator.say("Deleting the namespace " + NAMESPACE + ".");
      result =
          script.kubectl(
              "", "delete", "namespace", NAMESPACE, "--ignore-not-found", "--timeout=90s");
    }
    if (!result.succeeded()) {
      throw new IllegalStateException("cleaning up failed: " + result.output());
    }
  }

  /** Gives the function's own Service one of the NodePorts that the cluster publishes. */
  private int publish() {
    String refusal = "";
    for (int port = FIRST_NODE_PORT; port <= LAST_NODE_PORT; port++) {
      String patch = "spec: {type: NodePort, ports: [{port: 80, nodePort: " + port + "}]}";
      Result result =
          script.kubectl("", "patch", "service", name, "--namespace", NAMESPACE, "--patch", patch);
      if (result.succeeded()) {
        return port;
      }
      refusal = result.output();
    }
    throw new IllegalStateException("no NodePort could be taken: " + refusal);
  }

  private void kubectl(String input, String... arguments) {
    String[] inNamespace =
        Stream.concat(Stream.of("--namespace", NAMESPACE), Stream.of(arguments))
            .toArray(String[]::new);
    Result result = script.kubectl(input, inNamespace);
    if (!result.succeeded() && stop.sleep(0.5)) {
      throw new IllegalStateException("kubectl " + arguments[0] + " failed: " + result.output());
    }
  }
}
