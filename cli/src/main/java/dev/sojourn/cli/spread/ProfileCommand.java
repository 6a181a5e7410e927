package dev.sojourn.cli.spread;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.input.ClusterOptions;
import dev.sojourn.cli.input.Manifests;
import dev.sojourn.cli.input.Seconds;
import dev.sojourn.cli.output.Format;
import dev.sojourn.cli.output.OutputOption;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import dev.sojourn.extender.host.NodeSample;
import dev.sojourn.mlmodels.model.Features;
import dev.sojourn.mlmodels.usage.ResourceProfile;
import dev.sojourn.mlmodels.usage.Statistic;
import dev.sojourn.mlmodels.usage.Usage;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sojourn profile}: the profiling step of the thesis's section 2.3.3. */
@Command(
    name = "profile",
    description =
        "Runs one pod of a function on the cluster's quietest node, keeps it busy, and prints what it uses as an annotation for its template.",
    footer = "  sojourn profile thumbnails.yaml --path /resize --duration 20s")
public final class ProfileCommand implements Callable<Integer> {
  private static final double QUIET_DEMAND = 0.25;

  record Result(String node, double throughput, ResourceProfile profile) {}

  @Parameters(paramLabel = "FILE", description = "A FunctionService with a pod template.")
  private Path file = Path.of("");

  @Option(
      names = {"-n", "--namespace"},
      description = "Where to run the pod (default: the file's, or the context's).")
  private @Nullable String namespace;

  @Option(
      names = "--system-namespace",
      description = "Where Sojourn is installed (default: ${DEFAULT-VALUE}).")
  private String systemNamespace = "sojourn-system";

  @Option(names = "--node", description = "Run on this node.")
  private @Nullable String node;

  @Option(names = "--path", description = "What to request (default: ${DEFAULT-VALUE}).")
  private String path = "/";

  @Option(names = "--body", description = "POST this JSON in place of a GET.")
  private @Nullable String body;

  @Option(
      names = "--concurrency",
      description = "Requests kept in flight, 1 to 64 (default: ${DEFAULT-VALUE}).")
  private int concurrency = 2;

  @Option(
      names = "--duration",
      converter = Seconds.class,
      description = "How long to measure, 2s to 10m (default: 20s).")
  private double duration = 20;

  @Mixin private ClusterOptions cluster = new ClusterOptions();
  @Mixin private OutputOption output = new OutputOption();

  @Override
  public Integer call() throws InterruptedException {
    if (concurrency < 1 || concurrency > 64) {
      throw new BadInputException("--concurrency must be from 1 to 64");
    }
    if (duration < NodeSample.SECONDS || duration > 600) {
      throw new BadInputException("--duration must be from 2s to 10m");
    }
    SteadyCallers.Request request = new SteadyCallers.Request(path, body);
    FunctionService function = Manifests.function(file);
    if (function.getSpec().template() == null) {
      throw new BadInputException(file + " has no spec.template to run");
    }
    KubernetesClient client = cluster.connect();
    try (client) {
      Result result = profile(client, function, request);
      output.print(result, text(result));
      return 0;
    } catch (KubernetesClientException | IOException e) {
      throw ClusterOptions.failure(client, e);
    }
  }

  private Result profile(
      KubernetesClient client, FunctionService function, SteadyCallers.Request request)
      throws IOException, InterruptedException {
    Agents agents = new Agents(client, systemNamespace);
    NodeSample before = node == null ? agents.quietest() : agents.sample(node);
    if (Features.demand(before.load(false).usage()) > QUIET_DEMAND) {
      output.note(
          before.node()
              + " is not idle, so the profile may be too low. Drain a node and name it with --node.");
    }
    try (ProfiledPod pod = ProfiledPod.start(client, function, namespace, before.node());
        SteadyCallers callers = new SteadyCallers(pod.forwardedPort(), request, concurrency)) {
      // A runtime's first requests cost more, and the first sample began before the load did.
      Thread.sleep(2 * NodeSample.SECONDS * 1000L);
      callers.resetCount();
      List<Usage> used = new ArrayList<>();
      for (long end = System.nanoTime() + (long) (duration * 1e9); System.nanoTime() - end < 0; ) {
        Thread.sleep(NodeSample.SECONDS * 1000L);
        callers.requireNoFailure();
        NodeSample sample = agents.sample(before.node());
        used.add(sample.pods().getOrDefault(pod.uid(), growth(before, sample)));
      }
      Usage usage = Usage.mean(used).with(Statistic.CPU_IDLE, Double.NaN);
      return new Result(before.node(), callers.throughput(), ResourceProfile.of(usage));
    }
  }

  /** An agent without host access cannot tell pods apart, so take what the node's use grew by. */
  private static Usage growth(NodeSample before, NodeSample after) {
    return after.load(false).usage().minus(before.load(false).usage()).perCore(1 / after.cores());
  }

  private static String text(Result result) {
    return """
        On %s one pod answered %s requests a second, with %s cores. Add this to the function:

        spec:
          template:
            metadata:
              annotations:
                %s: '%s'
        """
        .formatted(
            result.node(),
            Format.number(result.throughput()),
            Format.number(result.profile().usage().get(Statistic.CPU_TIME)),
            Names.RESOURCE_PROFILE_ANNOTATION,
            new ObjectMapper().valueToTree(result.profile()));
  }
}
