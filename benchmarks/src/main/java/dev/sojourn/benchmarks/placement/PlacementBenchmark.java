package dev.sojourn.benchmarks.placement;

import dev.sojourn.benchmarks.interference.Commands;
import dev.sojourn.benchmarks.workloads.Workload;
import dev.sojourn.cli.spread.Agents;
import dev.sojourn.cli.spread.RowsFile;
import dev.sojourn.extender.cluster.Storage;
import dev.sojourn.extender.host.NodeSample;
import dev.sojourn.mlmodels.model.ModelFile;
import dev.sojourn.mlmodels.training.Training;
import dev.sojourn.mlmodels.usage.Row;
import dev.sojourn.mlmodels.usage.Statistic;
import dev.sojourn.mlmodels.usage.Usage;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import java.io.IOException;
import java.net.URISyntaxException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Prints the aggregate throughput of each policy, for the named mixes or for all of them. */
public final class PlacementBenchmark {
  private static final String NAMESPACE = "sojourn-system";
  private static final List<String> NODES = List.of("node-1", "node-2");
  private static final int ROUNDS = 5;

  private PlacementBenchmark() {}

  public static void main(String[] names) {
    int status = 0;
    try {
      run(names);
    } catch (IOException | InterruptedException | URISyntaxException | RuntimeException e) {
      System.err.println(e);
      status = 1;
    }
    // Runs the clean-up, which an interrupt runs too.
    System.exit(status);
  }

  private static void run(String[] names)
      throws IOException, InterruptedException, URISyntaxException {
    List<Mix> mixes =
        Mix.ALL.stream()
            .filter(mix -> names.length == 0 || List.of(names).contains(mix.name()))
            .toList();
    if (mixes.size() < names.length) {
      throw new IllegalArgumentException(
          "the mixes are " + Mix.ALL.stream().map(Mix::name).toList());
    }
    KubernetesClient client = new KubernetesClientBuilder().build();
    Agents agents = new Agents(client, NAMESPACE);
    Pods pods = new Pods(client);
    whenStopping(pods::close);
    whenStopping(new LimitedLinks(NODES)::close);
    List<Row> rows = RowsFile.shipped();
    Storage storage = new Storage(client, NAMESPACE, "sojourn-model", "sojourn-learned");
    Optional<String> before = storage.model();
    storage.saveModel(modelThatHasNotSeenTheFunctions(rows));
    whenStopping(
        () ->
            before.ifPresentOrElse(
                storage::saveModel,
                client.configMaps().inNamespace(NAMESPACE).withName(storage.modelName())::delete));

    Trial trial = new Trial(pods, NODES);
    Policies policies = new Policies(client, pods, agents, NODES, rows);
    List<Mix.Function> functions =
        mixes.stream().flatMap(mix -> mix.functions().stream()).distinct().toList();
    double[] alone = trial.alone(functions);
    System.out.println(
        "| Mix | Functions | Smart Spread | Default | Least CPU | Random | Bin-packing | Best possible |");
    System.out.println("|---|---|---|---|---|---|---|---|");
    for (Mix mix : mixes) {
      trial.startNeighbours(mix);
      // Until a whole sample has seen them at work.
      Thread.sleep(2 * NodeSample.SECONDS * 1000L);
      requireLinkSpeed(agents);
      int leastCpu = policies.leastCpu(mix);
      int smartSpread = policies.scheduledBy("sojourn-scheduler", mix);
      int stock = policies.scheduledBy("default-scheduler", mix);
      int binPacking = policies.binPacking();
      double[] own =
          mix.functions().stream()
              .mapToDouble(function -> alone[functions.indexOf(function)])
              .toArray();
      double[] aggregates = trial.aggregates(mix, own, ROUNDS);
      var all = Arrays.stream(aggregates).summaryStatistics();
      System.err.printf(
          "%s: %s gave %s%n", mix.name(), mix.neighbours(), Arrays.toString(aggregates));
      System.out.printf(
          Locale.ROOT,
          "| %s | %s | %.2f | %.2f | %.2f | %.2f | %.2f | %.2f |%n",
          mix.name(),
          mix.functions().stream().map(Mix.Function::label).collect(Collectors.joining(", ")),
          aggregates[smartSpread],
          aggregates[stock],
          aggregates[leastCpu],
          all.getAverage(),
          aggregates[binPacking],
          all.getMax());
    }
  }

  private static String modelThatHasNotSeenTheFunctions(List<Row> rows) {
    Set<String> functions =
        Mix.ALL.stream()
            .flatMap(mix -> mix.functions().stream())
            .map(Mix.Function::workload)
            .map(Workload::label)
            .collect(Collectors.toSet());
    List<Row> others = rows.stream().filter(row -> !functions.contains(row.workload())).toList();
    return ModelFile.format(new Training(others, 1).fit(() -> {}));
  }

  private static void requireLinkSpeed(Agents agents) throws IOException {
    Usage node = agents.sample(NODES.get(0)).own();
    double bytes = Math.max(node.get(Statistic.BYTES_SENT), node.get(Statistic.BYTES_RECEIVED));
    double megabits = bytes * 8 / 1e6 / node.get(Statistic.LINK_BUSY);
    if (!(Math.abs(megabits / Commands.LINK_MEGABITS - 1) < 0.01)) {
      throw new IllegalStateException(
          "first run: e2e/cluster deploy --set agent.linkMegabits=" + Commands.LINK_MEGABITS);
    }
  }

  private static void whenStopping(Runnable cleanUp) {
    Runtime.getRuntime().addShutdownHook(new Thread(cleanUp));
  }
}
