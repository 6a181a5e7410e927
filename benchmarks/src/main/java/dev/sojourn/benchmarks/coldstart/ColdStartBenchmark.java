package dev.sojourn.benchmarks.coldstart;

import static dev.sojourn.benchmarks.Markdown.cell;

import dev.sojourn.benchmarks.Markdown;
import io.fabric8.kubernetes.api.model.NamespaceBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Wakes functions from zero, one at a time, and prints where the time went. */
@Command(
    name = "coldstart",
    mixinStandardHelpOptions = true,
    description = "Run it where Service and pod addresses can be reached, with KUBECONFIG set.")
public final class ColdStartBenchmark implements Callable<Integer> {
  /** So many take turns that each is back at zero before its next one. */
  private static final int FUNCTIONS = 4;

  @Option(names = "--starts", description = "How many cold starts to measure.")
  private int starts = 32;

  @Option(names = "--image", description = "An image with BusyBox.")
  private String image = "localhost/busybox:local";

  public static void main(String[] args) {
    System.exit(new CommandLine(new ColdStartBenchmark()).execute(args));
  }

  @Override
  public Integer call() throws Exception {
    try (KubernetesClient client = new KubernetesClientBuilder().build()) {
      var wanted =
          new NamespaceBuilder().withNewMetadata().withGenerateName("cold-start-").endMetadata();
      var namespace = client.resource(wanted.build()).create();
      try {
        print(measure(client, namespace.getMetadata().getName()));
      } finally {
        client.resource(namespace).delete();
      }
    }
    return 0;
  }

  /** By the seconds that the function takes to listen. */
  private Map<Integer, List<ColdStart>> measure(KubernetesClient client, String namespace)
      throws Exception {
    List<SleepingFunction> functions =
        IntStream.range(0, FUNCTIONS)
            .mapToObj(
                i -> new SleepingFunction(client, namespace, "sleeper-" + i, image, 2 * (i % 2)))
            .toList();
    // Not counted: it warms up this process's own watches.
    functions.get(FUNCTIONS - 1).wake();
    var results = new TreeMap<Integer, List<ColdStart>>();
    for (int i = 0; i < starts; i++) {
      SleepingFunction function = functions.get(i % FUNCTIONS);
      results
          .computeIfAbsent(function.delaySeconds, delay -> new ArrayList<>())
          .add(function.wake());
    }
    return results;
  }

  private static void print(Map<Integer, List<ColdStart>> results) {
    System.out.println("Milliseconds: the median, and the most in brackets.\n");
    System.out.println(
        Markdown.header(
            "Function",
            "Starts",
            "Request to order",
            "Pod start",
            "Open port to answer",
            "Sojourn's part",
            "In all"));
    results.forEach(
        (delay, runs) ->
            System.out.println(
                Markdown.row(
                    List.of(
                        delay == 0 ? "Listens at once" : "Listens after " + delay + " s",
                        Integer.toString(runs.size()),
                        summary(runs, ColdStart::order),
                        summary(runs, ColdStart::podStart),
                        summary(runs, ColdStart::forward),
                        summary(runs, ColdStart::ours),
                        summary(runs, ColdStart::total)))));
  }

  private static String summary(List<ColdStart> runs, ToDoubleFunction<ColdStart> part) {
    double[] sorted = runs.stream().mapToDouble(part).sorted().toArray();
    return cell("%,.0f (%,.0f)", sorted[sorted.length / 2], sorted[sorted.length - 1]);
  }
}
